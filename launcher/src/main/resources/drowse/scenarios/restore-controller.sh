#!/bin/sh
# What the driver has set in the controller is back after every kind of sleep and reset.
# profile: host-buffers.toml
set -e
echo 2000 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
queues=$(drowse ctl get io-queues)
events=$(nvme get-feature /dev/nvme0 -f 0x0b)
# The driver does not know of a state that a tool has set, so that lasts only if it is saved.
nvme set-feature /dev/nvme0 -f 0x02 -V 1 --save

# Setting the clock a day on shows whether the drive's timestamp is set afresh.
before() {
  what=$1
  [ "$what" = s2idle ] || date -s "@$(($(date +%s) + 86400))" >/dev/null
  head -c 65536 /dev/urandom >data
  dd if=data of=/dev/nvme0n1 bs=4k oflag=direct 2>/dev/null
  drowse mark "$what"
}

after() {
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  drowse check "APST after $what" "$(drowse ctl get apst)" is on
  drowse check "the APST table after $what" "$(drowse ctl get apst-table)" \
    is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms
  drowse check "host memory after $what" "$(drowse ctl get host-memory)" is 8388608
  drowse check "I/O queues after $what" "$(drowse ctl get io-queues)" is "$queues"
  drowse expect events 'set-feature host-memory-buffer 0x3 ok' --since "$what"
  if [ "$what" != s2idle ]; then
    drowse expect events 'admin doorbell-buffer-config * ok' --since "$what"
    drowse expect events 'admin async-event-request' --since "$what" --within 30s
  fi
  drowse check "enabled events after $what" "$(nvme get-feature /dev/nvme0 -f 0x0b)" is "$events"

  stamp=$(nvme get-feature /dev/nvme0 -f 0x0e -H | sed -n 's/.*timestamp is : \([0-9]*\).*/\1/p')
  gap=$((stamp / 1000 - $(date +%s)))
  drowse check "seconds between timestamp and clock after $what" "${gap#-}" under 3600

  drowse ctl advance 1s
  drowse expect power-state is 3 --within 30s
  dd if=/dev/nvme0n1 bs=4k count=16 iflag=direct 2>/dev/null | cmp - data
  drowse expect events 'state PS3 PS1 io' --since "$what"
  drowse expect no-event 'admin * * error' 'set-feature * * error' --since "$what"
}

for mode in s2idle deep; do
  before $mode
  drowse suspend $mode 1
  after
done

for kind in controller flr bus pm; do
  before "a $kind reset"
  drowse reset $kind
  after
done

before "a fatal error"
echo 1000 >/sys/block/nvme0n1/queue/io_timeout
drowse ctl fault add do=fatal,until=reset
dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
echo 30000 >/sys/block/nvme0n1/queue/io_timeout
drowse ctl fault clear
after
drowse expect unsafe-shutdowns is 0
