#!/usr/bin/env bash
# Makes a plain Debian system in FOLDER/root, and fetches the wheels that it will install mailbot from.
# Usage: image.sh FOLDER ARCHITECTURE. It needs root, and takes Debian from where this machine's apt does.
set -euo pipefail
folder=$1 architecture=$2
project=$(cd "$(dirname "$0")/../.." && pwd)

system=linux-image-$architecture,systemd-sysv,systemd-timesyncd,udev,dbus,sudo,ca-certificates,tzdata
# The guest has no network, so it gets in advance what the manual has apt install, and the servers to talk to.
for_the_manual=make,python3,python3-venv,rclone
servers=dovecot-imapd,python3-aiosmtpd,python3-pyftpdlib,python3-openssl,python3-cffi-backend

if [[ ! -e $folder/debian.done ]]; then
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    rm -rf "$folder/root"
    mkdir -p "$folder/root/etc/dpkg/dpkg.cfg.d" "$folder/root/etc/initramfs-tools/conf.d"
    echo force-unsafe-io >"$folder/root/etc/dpkg/dpkg.cfg.d/quick"
    printf 'MODULES=list\nRESUME=none\n' >"$folder/root/etc/initramfs-tools/conf.d/guest" # small, and so quick to boot
    printf '%s\n' virtio_pci virtio_blk crc32c_generic ext4 >"$folder/root/etc/initramfs-tools/modules"
    debootstrap --variant=minbase --arch="$architecture" --include="$system,$for_the_manual,$servers" \
        bookworm "$folder/root" "$mirror"
    rm -f "$folder"/root/var/cache/apt/archives/*.deb
    touch "$folder/debian.done"
fi

machine=$([[ $architecture == arm64 ]] && echo aarch64 || echo x86_64)
wheels=/opt/world/wheels
rm -rf "$folder/root$wheels"
python3 -m pip download --quiet --disable-pip-version-check --dest "$folder/root$wheels" --only-binary :all: \
    --python-version 3.11 --platform "manylinux_2_28_$machine" --platform "manylinux2014_$machine" \
    "$project[web]" hatchling

# Compiling the libraries would take an emulated processor most of the test's time, so they are in place beforehand.
chroot "$folder/root" /usr/bin/env -i /bin/sh -ec "test -e /opt/mailbot || /usr/bin/python3 -m venv /opt/mailbot
    /opt/mailbot/bin/pip install --quiet --no-index $wheels/*.whl"
