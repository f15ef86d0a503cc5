#!/bin/sh
# A drive that D3hot resets gets its 10 ms to recover, and then all its settings.
# profile: soft-reset.toml
# append: suspend.pm_test_delay=0
set -e
registers() {
  setpci -s "${DROWSE_DEVICE##*/}" COMMAND CAP_EXP+8.w CAP_EXP+10.w ECAP_LTR+4.l | xargs
}

all_is_back_after() {
  drowse expect events 'd-state D3hot' 'reset d3hot-exit' 'controller ready' \
    'set-feature apst 0x1 ok' --since awake --within 30s
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  drowse check "command, Device Control, Link Control and LTR after $1" "$(registers)" is "$wanted"
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
}

setpci -s "${DROWSE_DEVICE##*/}" ECAP_LTR+4.l=10021001 CAP_EXP+8.w=1000:7000
echo performance >/sys/module/pcie_aspm/parameters/policy
wanted=$(registers)
drowse mark awake
drowse suspend s2idle 1
all_is_back_after s2idle

# A slow guest can keep the 10 ms by accident, but not every time. These suspends turn back
# as soon as the drive is in D3hot.
echo platform >/sys/power/pm_test
for _ in 1 2 3 4 5 6 7 8; do
  drowse mark awake
  echo freeze >/sys/power/state
  all_is_back_after "a suspend that turned back"
done
echo none >/sys/power/pm_test

echo powersave >/sys/module/pcie_aspm/parameters/policy
drowse expect aspm is on
wanted=$(registers)
for _ in 1 2 3; do
  drowse mark awake
  drowse reset pm
  all_is_back_after "a reset through D3hot"
done
