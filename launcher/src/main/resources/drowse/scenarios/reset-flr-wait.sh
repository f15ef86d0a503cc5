#!/bin/sh
# After an FLR the kernel waits 100 ms before it sets the drive up again (PCIe Base 5.0 §6.6.2).
set -e
echo flr >"$DROWSE_DEVICE/reset_method"
# A harmless fault as a timer. It fires when a controller that is still enabled is reset.
drowse ctl fault add on=reset,do=extra-draw:1mW,until=90ms
for round in 1 2 3; do
  drowse unbind
  drowse try expect controller is shut-down || drowse skip "the driver leaves the controller disabled"
  drowse mark "round$round"
  echo 1 >"$DROWSE_DEVICE/reset"
  drowse expect events 'reset flr' 'fault fired' 'fault cured' --since "round$round" --within 30s
  early=$(drowse ctl events --since "round$round" | sed -n '/^reset flr/,/^fault cured/{/^config/p}')
  [ -z "$early" ] || drowse fail "config space was written within 100 ms of an FLR: $early"
  drowse bind
done
