#!/bin/sh
# The driver deletes its queues and shuts the drive down, so losing power afterwards is safe.
set -e
drowse mark running
drowse unbind
drowse expect events 'admin delete-sq * ok' 'admin delete-cq * ok' 'shutdown started' \
  'shutdown complete' --since running
# CC.SHN asks for a normal shutdown, not an abrupt one.
drowse expect events 'register CC 0x464*' --since running
drowse expect controller is shut-down

drowse ctl power-cycle
drowse expect power-cycles is 1 --since running
drowse expect unsafe-shutdowns is 0
