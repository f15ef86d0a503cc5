#!/bin/sh
# Starts the QEMU unpacked beside this file, with its own loader, libraries and firmware.
usr=$(readlink -f "$0")
usr=${usr%/*}/usr
libraries=$usr/lib/x86_64-linux-gnu
export QEMU_MODULE_DIR="$libraries/qemu"
exec "$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" \
  "$usr/bin/qemu-system-x86_64" -L "$usr/share/qemu" -L "$usr/share/seabios" "$@"
