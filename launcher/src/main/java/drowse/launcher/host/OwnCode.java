package drowse.launcher.host;

import java.net.URI;
import java.nio.file.Path;
import java.util.Objects;

/** Where the launcher itself lies. */
public final class OwnCode {
  private static final String CLASS_FILE = OwnCode.class.getName().replace('.', '/') + ".class";

  private OwnCode() {}

  /**
   * Its jar, or its folder of classes. A class from the start-up cache has no code source when that
   * path holds a space, so this goes by a resource.
   */
  public static Path location() {
    String url = Objects.requireNonNull(OwnCode.class.getResource("/" + CLASS_FILE)).toString();
    String base = url.substring(0, url.length() - CLASS_FILE.length());
    return Path.of(URI.create(base.replaceFirst("^jar:(.*)!/$", "$1")));
  }
}
