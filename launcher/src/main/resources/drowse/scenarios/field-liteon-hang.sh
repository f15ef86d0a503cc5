#!/bin/sh
# LiteON CL1, unknown to the kernel: hangs on leaving the state that s2idle put it in.
# fault: host-sleep-hang
# append: nvme_core.admin_timeout=4 nvme_core.default_ps_max_latency_us=0
set -e
# APST is off: a drive that it has already put in the deepest state escapes the fault.
drowse mark awake
drowse suspend s2idle 1
drowse expect events 'set-feature power-management 0x4 ok' 'fault fired host-sleep-hang' \
  'reset controller' 'fault cured' --since awake --within 30s
drowse expect-log 'QID 0 timeout, reset controller'
