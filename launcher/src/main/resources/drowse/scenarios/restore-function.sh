#!/bin/sh
# ASPM, LTR and the rest of config space are as the host set them after every sleep and reset.
set -e
drive=${DROWSE_DEVICE##*/}
port=${DROWSE_PORT##*/}

# Each value differs from what a reset or the firmware leaves.
for switch in "$DROWSE_DEVICE"/link/*aspm; do
  echo 0 >"$switch"
done
drowse expect aspm is off
setpci -s "$drive" ECAP_LTR+4.l=10021001 CAP_EXP+8.w=1000:7000 CACHE_LINE_SIZE=20

settings() {
  cat <<END
$drive COMMAND the command register
$drive BASE_ADDRESS_0 the BAR
$drive CACHE_LINE_SIZE the cache line size
$drive CAP_PM+4.w the D-state
$drive CAP_MSIX+2.w MSI-X Control
$drive CAP_EXP+8.w Device Control
$drive CAP_EXP+10.w Link Control (ASPM)
$drive CAP_EXP+28.w Device Control 2 (LTR enable)
$drive ECAP_LTR+4.l the LTR limit
$drive ECAP_L1PM+8.l L1 Substates Control 1
$drive ECAP_L1PM+c.l L1 Substates Control 2
$port CAP_EXP+10.w the port's Link Control (ASPM)
$port CAP_EXP+28.w the port's Device Control 2 (LTR enable)
END
}

settings | while read -r function register name; do
  echo "$function $register $(setpci -s "$function" "$register") $name"
done >wanted

all_is_back_after() {
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  while read -r function register value name; do
    actual=$(setpci -s "$function" "$register")
    [ "$actual" = "$value" ] || drowse fail "after $1, $name is $actual; the host had set $value"
  done <wanted
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
}

for mode in s2idle deep; do
  drowse suspend $mode 1
  all_is_back_after "suspend $mode"
done
for kind in controller flr bus; do
  drowse reset $kind
  all_is_back_after "a $kind reset"
done
drowse rebind
all_is_back_after "a rebind"
