#!/bin/sh
# Many laptop drives: gone from the bus after idling, only with ASPM on. A policy avoids it.
# platform: laptop
# fault: on=leave:last,if=aspm,do=drop-off
# append: nvme_core.io_timeout=2 pcie_aspm.policy=performance
set -e
idle_then_read() {
  drowse ctl advance 1min
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
}

idle_then_read
drowse expect faults-fired is 0

drowse mark saving
echo default >/sys/module/pcie_aspm/parameters/policy
idle_then_read && drowse fail "the read succeeded"
drowse expect events 'link L1.2' 'fault fired' --since saving
drowse expect-log 'controller is down; will reset: CSTS=0xffffffff, PCI_STATUS=0xffff'
