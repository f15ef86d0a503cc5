#!/bin/sh
# Each ASPM policy and sysfs switch reaches the drive, and decides how s2idle suspends it.
set -e
policy=/sys/module/pcie_aspm/parameters/policy

# With its link always up, the drive saves more in D3hot than in a power state.
suspends_by() {
  drowse mark awake
  drowse suspend s2idle 1
  drowse expect events "$@" 'resume s2idle' --since awake
  drowse wait grep -q live /sys/class/nvme/nvme0/state
}

switch_all() {
  for switch in "$DROWSE_DEVICE"/link/*aspm; do
    echo "$1" >"$switch"
  done
}

echo performance >$policy
drowse expect aspm is off
suspends_by 'shutdown complete' 'd-state D3hot'
drowse expect aspm is off

for saving in powersave powersupersave default; do
  echo performance >$policy
  echo $saving >$policy
  drowse check "ASPM under the policy $saving" "$(drowse ctl get aspm)" is on
done

switch_all 0
drowse expect aspm is off
echo powersave >$policy
drowse check "ASPM, switched off, under a new policy" "$(drowse ctl get aspm)" is off

switch_all 1
drowse expect aspm is on
suspends_by 'set-feature power-management 0x4 ok'
drowse expect no-event shutdown d-state --since awake
drowse expect aspm is on
