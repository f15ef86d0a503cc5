#!/bin/sh
# Kingston A1000 and others: APST is advertised, then rejected or ignored.
# fault: apst-rejected
set -e
drowse expect events 'set-feature apst 0x1 error 0x2'
drowse expect-log 'failed to set APST feature'

drowse ctl fault clear
drowse ctl fault add apst-ignored
drowse mark ignoring
nvme reset /dev/nvme0
drowse expect events 'set-feature apst 0x1 ok' --since ignoring
drowse ctl advance 1min
drowse expect no-event 'state * * apst'
