#!/bin/sh
# Each sysfs switch and each ASPM policy decides how deep the idle link goes, and so the idle draw.
# platform: laptop
set -e
link=$DROWSE_DEVICE/link
policy=/sys/module/pcie_aspm/parameters/policy

idles_in() {
  drowse ctl advance 1min
  drowse check "the idle link $3" "$(drowse ctl get link-state)" is "$1"
  drowse expect power is "$2"
}

switch() {
  echo "$2" >"$link/$1"
  idles_in "$3" "$4" "with $1 at $2"
}

for end in "$DROWSE_PORT" "$DROWSE_DEVICE"; do
  lspci -vv -s "${end##*/}" >listing
  drowse check "Link Control of ${end##*/}" "$(grep LnkCtl: listing)" matches 'ASPM L1 Enabled'
  drowse check "the substates of ${end##*/}" "$(grep L1SubCtl1: listing)" matches 'ASPM_L1.2\+'
done
idles_in L1.2 4mW "as the firmware left it"

switch l1_2_aspm 0 L1.1 20mW
switch l1_1_aspm 0 L1 50mW
switch clkpm 0 L1 80mW
switch clkpm 1 L1 50mW
switch l1_aspm 0 L0 400mW
switch l1_aspm 1 L1 50mW
switch l1_1_aspm 1 L1.1 20mW
switch l1_2_aspm 1 L1.2 4mW
echo 1 >"$link/l1_1_pcipm"
echo 1 >"$link/l1_2_pcipm"

while read -r name state draw; do
  echo "$name" >$policy
  idles_in "$state" "$draw" "under the policy $name"
done <<END
performance L0 400mW
powersave L1 50mW
powersupersave L1.2 4mW
performance L0 400mW
default L1.2 4mW
END

# The other two switches are for a drive in D3hot, which needs no ASPM.
drowse unbind
while read -r off state; do
  [ "$off" = none ] || echo 0 >"$link/$off"
  setpci -s "${DROWSE_DEVICE##*/}" CAP_PM+4.w=3
  drowse ctl advance 1s
  drowse check "the link in D3hot, with $off off" "$(drowse ctl get link-state)" is "$state"
  setpci -s "${DROWSE_DEVICE##*/}" CAP_PM+4.w=0
  sleep 0.1
done <<END
none L1.2
l1_2_pcipm L1.1
l1_1_pcipm L1
END
