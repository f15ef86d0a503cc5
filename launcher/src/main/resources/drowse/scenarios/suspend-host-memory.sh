#!/bin/sh
# The host memory buffer is taken away for s2idle, and handed back after it and after S3.
# profile: host-memory.toml
drowse expect host-memory is 8M

drowse mark awake
drowse suspend s2idle 1
drowse expect events 'set-feature host-memory-buffer 0x0 ok' \
  'set-feature power-management 0x4 ok' 'set-feature host-memory-buffer 0x3 ok' --since awake
drowse expect host-memory is 8M

drowse mark awake
drowse suspend deep 1
drowse expect events 'power on S3' 'set-feature host-memory-buffer 0x3 ok' \
  --since awake --within 30s
drowse expect host-memory is 8M
