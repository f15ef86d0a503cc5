#!/bin/sh
# s2idle and S3 work in any order, again and again, in one boot.
set -e
head -c 4096 /dev/urandom >block
dd if=block of=/dev/nvme0n1 bs=4k oflag=direct 2>/dev/null

drowse mark start
for mode in s2idle deep deep s2idle s2idle; do
  drowse mark awake
  drowse suspend $mode 1
  dd if=/dev/nvme0n1 bs=4k count=1 iflag=direct 2>/dev/null | cmp - block
  case $mode in
    s2idle) drowse expect events 'set-feature power-management 0x4 ok' --since awake ;;
    deep) drowse expect events 'shutdown complete' 'power off S3' 'controller ready' --since awake ;;
  esac
done
drowse expect power-cycles is 2 --since start
drowse expect unsafe-shutdowns is 0
