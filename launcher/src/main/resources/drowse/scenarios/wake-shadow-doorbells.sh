#!/bin/sh
# With shadow doorbells, SGLs and two 4 KiB namespaces, I/O still wakes the drive and verifies.
# profile: server-io.toml
# append: nvme.sgl_threshold=1
set -e
drowse expect events 'admin doorbell-buffer-config * ok'
drowse wait test -e /dev/nvme0n2
drowse check "block size" "$(cat /sys/block/nvme0n2/queue/logical_block_size)" is 4096

nvme set-feature /dev/nvme0 -f 0x08 -V 0x0107 # interrupt at 8 completions or 100 us
for namespace in 1 2; do
  drowse ctl advance 5s
  drowse mark asleep
  fio --name=verify --filename=/dev/nvme0n$namespace --direct=1 --ioengine=libaio --iodepth=16 \
    --rw=randwrite --bsrange=4k-256k --size=8M --verify=crc32c --output=/dev/null
  drowse expect events 'state PS4 PS0 io' --since asleep
  drowse expect bytes-written at-least 7M --since asleep
done
drowse expect-no-log 'timeout'
