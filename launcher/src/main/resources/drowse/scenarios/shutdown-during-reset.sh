#!/bin/sh
# An unbind or a power-off that arrives during a reset still shuts the drive down.
set -e
# After S3 the driver resets the drive in the background, and waits 3 s for it to start.
start_a_slow_reset() {
  drowse ctl fault add on=power-on,times=1,do=slow:30x,until=1ms
  drowse mark awake
  drowse suspend deep 1
  drowse expect events 'power on' 'controller enabled' --since awake --within 30s
}

start_a_slow_reset
drowse unbind
drowse expect controller is shut-down
drowse bind

# The power-off that follows the script is judged by the host rules.
start_a_slow_reset
