#!/bin/sh
# The kernel leaves ASPM off if the firmware did, suspends by a shutdown, and obeys a new policy.
# platform: laptop,aspm=off
set -e
drowse ctl advance 1min
drowse expect link-state is L0
drowse mark awake
drowse suspend s2idle 0.5
drowse expect events 'shutdown complete' 'd-state D3hot' 'link L1' 'lps0 exit' --since awake

echo powersupersave >/sys/module/pcie_aspm/parameters/policy
drowse wait grep -q live /sys/class/nvme/nvme0/state
drowse ctl advance 1min
drowse expect link-state is L1.2 --within 10s
