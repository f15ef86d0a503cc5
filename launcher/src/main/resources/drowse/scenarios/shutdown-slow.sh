#!/bin/sh
# The kernel waits past its default 5 s for a drive that advertises a long shutdown.
# profile: slow-shutdown.toml
set -e
drowse mark running
echo 0000:01:00.0 >/sys/bus/pci/drivers/nvme/unbind &
unbind=$!
drowse expect controller is shutting-down --within 30s
drowse mark waiting
drowse expect time at-least 6s --since waiting --within 30s
drowse expect-no-log 'aborting shutdown'

drowse ctl advance 50s
wait $unbind
drowse expect events 'shutdown started' 'shutdown complete' --since running
drowse expect-no-log 'aborting shutdown'
