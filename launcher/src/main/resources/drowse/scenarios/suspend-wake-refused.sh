#!/bin/sh
# If the drive refuses to leave its last state after s2idle, the driver resets it.
# known-failure: nvme_resume() asks nvme_try_sched_reset(), which does nothing for a live controller
# known-symptom: ^expected events 'reset controller'
# profile: host-memory.toml
# fault: on=enter:last,by=host,times=1,do=reject-feature:0x02,until=reset
# append: nvme_core.default_ps_max_latency_us=0
set -e
drowse mark awake
drowse suspend s2idle 1
drowse expect events 'set-feature power-management 0x0 error' --since awake
drowse wait grep -q live /sys/class/nvme/nvme0/state
drowse expect events 'reset controller' --since awake
drowse expect host-memory is 8M
