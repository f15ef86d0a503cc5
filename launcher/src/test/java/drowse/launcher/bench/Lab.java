package drowse.launcher.bench;

import drowse.launcher.qemu.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the parts of one run share: how to start each drive, and where the results go. */
final class Lab implements AutoCloseable {
  /** Another NVMe server. With no command, it is listening already. */
  record Peer(String name, Path socket, @Nullable String command) {}

  private final Workspace workspace = Workspace.create();
  private final Table table = new Table();
  private final Path drowse;
  private final @Nullable Peer peer;
  private final int rounds;
  private int files;

  Lab(Path drowse, @Nullable Peer peer, int rounds) {
    this.drowse = drowse;
    this.peer = peer;
    this.rounds = rounds;
  }

  Path drowse() {
    return drowse;
  }

  Table table() {
    return table;
  }

  int rounds() {
    return rounds;
  }

  Optional<Peer> peer() {
    return Optional.ofNullable(peer);
  }

  Path newFile(String name) {
    return workspace.folder().resolve(++files + "-" + name);
  }

  /** The product's own command on the bench profile, so that its JVM options are measured too. */
  List<String> drowseCommand(String verb, String... arguments) {
    return Stream.concat(
            Stream.of(drowse.toString(), verb, "--profile", "bench"), Stream.of(arguments))
        .toList();
  }

  Child serve(String... options) throws IOException, InterruptedException {
    Path socket = newFile("socket");
    List<String> command = new ArrayList<>(drowseCommand("serve", options));
    command.addAll(List.of("--socket", socket.toString()));
    return new Child(command, socket, newFile("log"));
  }

  Server start(Peer other) throws IOException, InterruptedException {
    if (other.command == null) {
      return new Server.Running(other.socket);
    }
    // With exec, the process that is paused and watched is the server and not its shell.
    return new Child(List.of("sh", "-c", "exec " + other.command), other.socket, newFile("log"));
  }

  @Override
  public void close() {
    workspace.close();
  }
}
