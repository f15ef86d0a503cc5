#!/bin/sh
# The host memory buffer keeps to the kernel's limit, and is never freed while the drive has it.
# profile: host-buffers.toml
# append: init_on_free=1 nvme.max_host_mem_size_mb=2
# memory: 256M
set -e
# The drive would like 8 MiB, and needs just as much as the limit allows.
drowse expect host-memory is 2M

# Linux 6.12 shows this switch only for a drive that also has a controller memory buffer.
switch=/sys/class/nvme/nvme0/hmb
if [ -e $switch ]; then
  echo 0 >$switch
  drowse expect host-memory is 0
  drowse mark off
  echo 1 >$switch
  drowse expect events 'set-feature host-memory-buffer 0x1 ok' --since off
  drowse expect host-memory is 2M
fi

# init_on_free wipes a freed page at once, so the drive is sure to notice.
drowse mark bound
drowse rebind
drowse expect events 'shutdown complete' 'set-feature host-memory-buffer 0x1 ok' --since bound
drowse expect host-memory is 2M
