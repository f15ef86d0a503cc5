#!/bin/sh
# The kernel waits past its own time-out for a drive that advertises a long shutdown.
# profile: slow-shutdown.toml
# append: nvme_core.shutdown_timeout=1
set -e
drowse mark running
drowse unbind &
unbind=$!
drowse expect controller is shutting-down --within 30s
sleep 2
drowse expect-no-log 'aborting shutdown'
[ -e "$DROWSE_DEVICE/nvme" ] || drowse fail "the driver left before the shutdown was complete"

drowse ctl advance 50s
wait $unbind
drowse expect events 'shutdown started' 'shutdown complete' --since running
drowse expect-no-log 'aborting shutdown'
