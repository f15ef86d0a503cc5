#!/bin/sh
# A reset method that is chosen during a bus reset is not probed for until the link has trained.
# known-failure: reset_method_store() takes no lock, so it probes a drive whose link is down and refuses a method that it has
# known-symptom: rule early-access-after-link-down
# known-symptom: Unsupported reset method
# profile: soft-reset.toml
# platform: laptop
set -e
drowse mark start
drowse ctl fault add on=reset,times=1,do=hold-link,until=800ms
drowse reset bus &
drowse expect events 'link down' --since start --within 30s
echo pm >"$DROWSE_DEVICE/reset_method" || true
drowse ctl fault release
wait
drowse expect no-event 'rule early-access-after-link-down'
drowse expect-no-log 'Unsupported reset method'
