#!/bin/sh
# After an FLR the kernel waits 100 ms before it sets the drive up again (PCIe Base 5.0 §6.6.2).
set -e
echo flr >"$DROWSE_DEVICE/reset_method"
# A harmless fault as a timer. It fires when a controller that is still enabled is reset.
drowse ctl fault add on=reset,do=extra-draw:1mW,until=90ms
early=0
for round in 1 2 3 4 5; do
  drowse unbind
  drowse try expect controller is shut-down || drowse skip "the driver leaves the controller disabled"
  drowse mark "round$round"
  echo 1 >"$DROWSE_DEVICE/reset"
  drowse expect events 'reset flr' 'fault fired' 'fault cured' --since "round$round" --within 30s
  writes=$(drowse ctl events --since "round$round" | sed -n '/^reset flr/,/^fault cured/{/^config/p}')
  [ -z "$writes" ] || early=$((early + 1))
  drowse bind
done
# A busy host can hold up the guest's tick during the FLR, and msleep() then counts from too early.
# That cuts the odd wait short, but a kernel that does not wait is early every time.
drowse check "FLRs, of 5, with a config write within 100 ms" $early under 4
