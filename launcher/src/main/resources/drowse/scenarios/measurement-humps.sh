#!/bin/sh
# Idle, load and idle make two humps in log 25h, whose average agrees with the energy drawn.
# profile: slow-media.toml
set -e
# The dword of log 25h at a byte offset.
log_dword() {
  nvme get-log /dev/nvme0 -i 0x25 -l 512 -b | od -An -tu4 -j "$1" -N 4 | tr -d ' '
}

drowse ctl advance 5s
drowse mark start
nvme set-feature /dev/nvme0 -f 0x25 -V 1
drowse ctl advance 30s
dd if=/dev/nvme0n1 of=/dev/null bs=64M count=1 iflag=direct 2>/dev/null
drowse ctl advance 30s
nvme set-feature /dev/nvme0 -f 0x25 -V 0
drawn=$(drowse ctl get energy --since start)
drowse ctl status

# Bin 23 starts at 5.75 W, just under the active power of PS0.
drowse check "seconds under 250 mW" "$(log_dword 64)" at-least 58
drowse check "seconds at full draw" "$(log_dword $((64 + 23 * 8)))" at-least 2

count=$(log_dword 8)
measured=$(($(drowse ctl get measurement-average) * count))
drowse check "microjoules measured" "$measured" over $((drawn * 99 / 100))
drowse check "microjoules measured" "$measured" under $((drawn * 101 / 100))

nvme get-log /dev/nvme0 -i 0x25 -l 512 -b >before
nvme reset /dev/nvme0
drowse expect events 'reset controller' --since start
nvme get-log /dev/nvme0 -i 0x25 -l 512 -b | cmp - before
