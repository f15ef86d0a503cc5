/** The TOML profile format: its keys, defaults, rules, reader and writer. */
@NullMarked
package drowse.launcher.profile.format;

import org.jspecify.annotations.NullMarked;
