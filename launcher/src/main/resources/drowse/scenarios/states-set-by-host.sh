#!/bin/sh
# The host can set every state, and fio sees a slower drive in a lower one.
# profile: slow-media.toml
# append: nvme_core.default_ps_max_latency_us=0
set -e
enter() {
  nvme set-feature /dev/nvme0 -f 0x02 -V "$1"
  drowse expect power-state is "$1"
  drowse expect settled is yes
}

kib_per_second() {
  fio --name=read --filename=/dev/nvme0n1 --direct=1 --ioengine=libaio --iodepth=16 --bs=256k \
    --size=8M --output-format=terse | cut -d';' -f7
}

fast=$(kib_per_second)
enter 2
slow=$(kib_per_second)
drowse check "KiB/s in PS2" "$slow" under 4000
drowse check "KiB/s in PS0" "$fast" over "$slow"

drowse mark start
for state in 4 1 3; do
  enter $state
done
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect events 'state PS2 PS4 host' 'state PS4 PS1 host' 'state PS1 PS3 host' \
  'state PS3 PS1 io' --since start

nvme set-feature /dev/nvme0 -f 0x02 -V 5 && drowse fail "the drive took PS5, which it lacks"
drowse expect power-state is 1
