#!/bin/sh
# Both ends of the link are as the kernel set them after every sleep, every reset and D3cold.
# platform: laptop,d3cold
# memory: 384M
set -e
link=$DROWSE_DEVICE/link

cat >names <<END
the port's Link Control (ASPM)
the port's Device Control 2 (LTR enable)
the port's L1 Substates Control 1
the port's L1 Substates Control 2
the drive's Link Control (ASPM)
the drive's Device Control 2 (LTR enable)
the drive's L1 Substates Control 1
the drive's L1 Substates Control 2
the drive's LTR limit
END

registers() {
  for end in "$DROWSE_PORT" "$DROWSE_DEVICE"; do
    setpci -s "${end##*/}" CAP_EXP+10.w CAP_EXP+28.w ECAP_L1PM+8.l ECAP_L1PM+c.l
  done
  setpci -s "${DROWSE_DEVICE##*/}" ECAP_LTR+4.l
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
  registers | paste - wanted names | while read -r actual value name; do
    [ "$actual" = "$value" ] || drowse fail "after '$*', $name is $actual; the host had set $value"
  done
  drowse ctl advance 1min
  # The driver's scan may still be waking the link.
  drowse try expect link-state is "$state" --within 10s ||
    drowse check "the idle link after '$*'" "$(drowse ctl get link-state)" is "$state"
}

survives_everything() {
  state=$1
  registers >wanted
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
