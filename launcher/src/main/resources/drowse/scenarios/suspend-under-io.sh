#!/bin/sh
# Writes that are under way across s2idle and S3 all verify.
# profile: slow-media.toml
set -e
drowse mark start
# Only the end of the suspends ends the writes.
(
  until [ -e resumed ]; do
    fio --name=verify --filename=/dev/nvme0n1 --direct=1 --ioengine=libaio --iodepth=16 \
      --rw=randwrite --bs=64k --size=16M --verify=crc32c --randrepeat=0 --output=fio.log
  done
) &
load=$!

for mode in s2idle deep; do
  drowse mark busy
  drowse expect writes at-least 16 --since busy --within 1min
  drowse suspend $mode 1
done
touch resumed
wait $load || drowse fail "fio failed: $(cat fio.log)"
drowse expect events 'resume s2idle' 'power off S3' 'resume deep' --since start
drowse expect bytes-read at-least 16M --since start
drowse expect-no-log 'timeout|I/O error'
