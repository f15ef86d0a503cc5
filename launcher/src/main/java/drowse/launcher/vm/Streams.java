package drowse.launcher.vm;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;

/**
 * Where a guest's input comes from and its output goes.
 *
 * @param console takes each line of the kernel's console
 * @param notices takes Drowse's own remarks
 */
public record Streams(
    InputStream in,
    OutputStream out,
    OutputStream err,
    Consumer<String> console,
    Consumer<String> notices) {}
