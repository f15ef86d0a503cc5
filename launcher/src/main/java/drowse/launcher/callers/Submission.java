package drowse.launcher.callers;

import java.util.List;
import java.util.OptionalInt;

/**
 * A Set Features as the kernel tells it. The drive may never have seen it.
 *
 * @param functions who sent it, innermost first; empty if that is not certain
 * @param status empty if its end is not known
 */
record Submission(Signature signature, List<String> functions, OptionalInt status) {}
