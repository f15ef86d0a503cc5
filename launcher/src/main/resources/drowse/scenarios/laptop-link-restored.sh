#!/bin/sh
# Both ends of the link are as the kernel set them after every sleep, every reset and D3cold.
# platform: laptop,d3cold
# memory: 256M
set -e
link=$DROWSE_DEVICE/link

registers() {
  for end in "$DROWSE_PORT" "$DROWSE_DEVICE"; do
    setpci -v -s "${end##*/}" CAP_EXP+10.w CAP_EXP+28.w ECAP_L1PM+8.l ECAP_L1PM+c.l
  done | xargs
  setpci -v -s "${DROWSE_DEVICE##*/}" ECAP_LTR+4.l
}

through_d3cold() {
  drowse unbind
  echo auto >"$DROWSE_DEVICE/power/control"
  drowse expect d-state is D3cold --within 30s
  echo on >"$DROWSE_DEVICE/power/control"
  drowse bind
}

survives() {
  "$@"
  drowse wait grep -q live /sys/class/nvme/nvme0/state
  dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
  drowse check "ASPM, L1 substates and LTR after '$*'" "$(registers | xargs)" is "$wanted"
  drowse ctl advance 1min
  drowse check "the idle link after '$*'" "$(drowse ctl get link-state)" is "$state"
}

survives_everything() {
  state=$1
  wanted=$(registers | xargs)
  survives drowse reset flr
  survives drowse reset bus
  survives through_d3cold
  survives drowse suspend s2idle 0.1
  survives drowse suspend deep 0.1
}

survives_everything L1.2

# Now with settings that neither a reset nor the firmware would leave.
echo 0 >"$link/l1_2_aspm"
echo 0 >"$link/clkpm"
setpci -s "${DROWSE_DEVICE##*/}" ECAP_LTR+4.l=10021001
survives_everything L1.1
if grep -qs disk /sys/power/state; then
  mkswap /dev/nvme0n1 >/dev/null
  swapon /dev/nvme0n1
  survives drowse suspend disk 0.1
fi
