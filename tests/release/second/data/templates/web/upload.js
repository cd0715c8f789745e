// Conveniences only: every page works without this file.
const chooser = document.getElementById("log");
if (chooser) {
  const zone = chooser.closest(".drop");
  const check = () => {
    const size = [...chooser.files].reduce((sum, file) => sum + file.size, 0);
    chooser.setCustomValidity(size > chooser.dataset.megabytes * 2 ** 20 ? chooser.dataset.tooBig : "");
    if (chooser.files.length && chooser.reportValidity()) chooser.form.submit();
  };
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  chooser.addEventListener("change", check);
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.remove("over");
    chooser.files = event.dataTransfer.files;
    check();
  });
}

// Enter in any other field checks again.
document.getElementById("email")?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  document.getElementById("send-button").click();
});
