#!/bin/sh
# The kernel waits for a drive that is slow to start, but within the 5 s that CAP.TO advertises.
set -e
drowse ctl fault add on=enable,times=1,do=hold-ready,until=3s
drowse mark running
nvme reset /dev/nvme0 || true
drowse expect-no-log 'Device not ready'
drowse expect events 'fault fired * hold-ready' 'controller ready' --since running
dd if=/dev/nvme0n1 of=/dev/null count=1 iflag=direct 2>/dev/null
