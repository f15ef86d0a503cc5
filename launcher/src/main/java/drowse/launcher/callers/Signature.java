package drowse.launcher.callers;

/** What both the kernel and the drive can tell of a Set Features. Two commands may share it. */
record Signature(int commandId, int feature, int dword11) {}
