#!/bin/sh
# AER logs a correctable error and recovers from the others, under I/O that all verifies.
# platform: laptop
set -e
[ -e "$DROWSE_PORT/aer_dev_fatal" ] || drowse skip "the kernel lacks CONFIG_PCIEAER"

recoveries() {
  [ "$(dmesg | grep -c 'AER: device recovery successful')" = "$1" ]
}

while :; do
  head -c 262144 /dev/urandom >data
  if ! dd if=data of=/dev/nvme0n1 bs=16k oflag=direct 2>dd.log ||
    ! dd if=/dev/nvme0n1 bs=16k count=16 iflag=direct 2>dd.log | cmp data; then
    drowse fail "I/O failed or data changed: $(cat dd.log)"
  fi
  [ ! -e stop ] || break
done &
load=$!

drowse ctl fault add on=io,times=1,do=link-error:correctable
drowse expect-log 'PCIe Bus Error: severity=Correct' --within 30s
drowse ctl fault add on=io,times=1,do=link-error:non-fatal
drowse expect-log 'AER: device recovery successful' --within 30s

drowse mark sound
drowse ctl fault add on=io,times=1,do=link-error:fatal
drowse expect events 'link down' 'reset bus' 'controller ready' 'admin create-sq' \
  --since sound --within 1min
until recoveries 2; do sleep 0.1; done
touch stop
wait $load
drowse ctl advance 1min
drowse expect link-state is L1.2 --within 10s
