package drowse.launcher.qemu;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The QEMU arguments that attach a drive. */
public final class QemuArguments {
  /** The id of the root port that the drive sits behind; on the root bus there is no ASPM. */
  public static final String PORT = "drowse-port";

  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

  private QemuArguments() {}

  /** A q35 machine with {@code memory} of RAM (in QEMU's notation) and the drive at the socket. */
  public static List<String> attach(Path socket, String memory) {
    List<String> arguments = new ArrayList<>(machine(memory));
    arguments.addAll(vfioUserDevice(socket));
    return List.copyOf(arguments);
  }

  /** The machine, with RAM that the drive's process can map and an empty root port. */
  static List<String> machine(String memory) {
    return List.of(
        "-M",
        "q35,memory-backend=drowse-ram",
        "-m",
        memory,
        "-object",
        "memory-backend-memfd,id=drowse-ram,size=" + memory + ",share=on",
        "-device",
        "pcie-root-port,id=" + PORT + ",chassis=1");
  }

  /** The drive that is served at {@code socket}, behind {@link #PORT}. */
  public static List<String> vfioUserDevice(Path socket) {
    JsonObject address = new JsonObject();
    address.addProperty("type", "unix");
    address.addProperty("path", socket.toAbsolutePath().toString());
    JsonObject device = new JsonObject();
    device.addProperty("driver", "vfio-user-pci");
    device.addProperty("bus", PORT);
    device.add("socket", address);
    return List.of("-device", device.toString());
  }

  /** One line that a POSIX shell splits back into exactly these words. */
  public static String forShell(List<String> words) {
    return words.stream().map(QemuArguments::quote).collect(Collectors.joining(" "));
  }

  private static String quote(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
