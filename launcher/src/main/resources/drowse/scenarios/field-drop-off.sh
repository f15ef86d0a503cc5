#!/bin/sh
# Many laptop drives: gone from the bus after idling. Turning APST off avoids it.
# profile: kingston-a2000.toml
# fault: deep-sleep-drop-off
# append: nvme_core.io_timeout=2 nvme_core.default_ps_max_latency_us=0
set -e
idle_then_read() {
  drowse ctl advance 1min
  dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
}

idle_then_read
drowse expect faults-fired is 0

# The default of a kernel without the workaround.
echo 100000 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
idle_then_read && drowse fail "the read succeeded"
drowse expect events 'state PS3 PS4 apst' 'fault fired deep-sleep-drop-off'
drowse expect-log 'controller is down; will reset: CSTS=0xffffffff, PCI_STATUS=0xffff'
drowse expect-log 'Disabling device after reset failure' --within 30s
