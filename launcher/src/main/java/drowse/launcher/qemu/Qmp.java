package drowse.launcher.qemu;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import drowse.launcher.CannotRunException;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** QEMU's machine protocol, QMP. Any thread may give commands, the listener's included. */
public final class Qmp {
  /** The events that Drowse acts on. */
  public enum Event {
    /** The guest has entered S3. */
    SUSPEND,
    WAKEUP,
    /** The guest has hibernated, and is about to power off. */
    SUSPEND_DISK,
    /** The processors have stopped, for whatever reason. */
    STOP,
    RESET,
    /** The guest has powered off or, where that is set to end QEMU, rebooted. */
    SHUTDOWN
  }

  /** What the machine is doing. */
  public enum RunState {
    RUNNING,
    PAUSED,
    SUSPENDED,
    SHUTDOWN,
    INTERNAL_ERROR,
    OTHER
  }

  /** QEMU's refusal of a command. */
  public static final class Refusal extends IOException {
    Refusal(String command, String cause) {
      super("QEMU refused " + command + ": " + cause);
    }
  }

  /** Takes each event, in order. */
  public interface Listener {
    void on(Event event) throws IOException;
  }

  /** A connection to QEMU's monitor. */
  public interface Wire {
    InputStream input() throws IOException;

    void send(String text) throws IOException;
  }

  private final Wire line;
  private final AtomicInteger ids = new AtomicInteger();
  private final Map<Integer, CompletableFuture<JsonObject>> replies = new ConcurrentHashMap<>();
  private final CompletableFuture<Void> ready = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  public Qmp(Wire line) {
    this.line = line;
  }

  /**
   * Reads to the end. Events are passed on from a second thread, so that this one is free to read
   * the replies that the listener waits for.
   */
  public void read(Listener listener, Consumer<Refusal> refusals) throws IOException {
    ExecutorService events =
        Executors.newSingleThreadExecutor(
            Thread.ofPlatform().daemon().name("qmp-events").factory());
    try {
      line.send("{\"execute\":\"qmp_capabilities\"}\n");
      ready.complete(null);
      var in = new BufferedReader(new InputStreamReader(line.input(), StandardCharsets.UTF_8));
      for (String text = in.readLine(); text != null; text = in.readLine()) {
        JsonObject message = parse(text);
        if (message.has("id")) {
          replyTo(message.get("id").getAsInt()).complete(message);
        } else if (message.has("event")) {
          named(Event.values(), message.get("event").getAsString())
              .ifPresent(event -> events.execute(() -> deliver(event, listener, refusals)));
        }
      }
    } finally {
      ended.complete(null);
      events.close();
    }
  }

  /** Gives a command and waits for its result, or until QEMU has gone. */
  public JsonElement execute(String command, Map<String, String> arguments) throws IOException {
    int id = ids.incrementAndGet();
    JsonObject request = new JsonObject();
    request.addProperty("execute", command);
    JsonObject values = new JsonObject();
    arguments.forEach(values::addProperty);
    request.add("arguments", values);
    request.addProperty("id", id);
    try {
      await(ready);
      line.send(request + "\n");
      JsonObject reply = await(replyTo(id));
      if (reply.get("error") instanceof JsonObject error) {
        throw new Refusal(command, error.get("desc").getAsString());
      }
      return reply.get("return");
    } finally {
      replies.remove(id);
    }
  }

  public void execute(String command) throws IOException {
    var _ = execute(command, Map.of());
  }

  /** Whether QEMU has connected, and so should answer. */
  public boolean isConnected() {
    return ready.isDone();
  }

  public RunState runState() throws IOException {
    String status = execute("query-status", Map.of()).getAsJsonObject().get("status").getAsString();
    return named(RunState.values(), status).orElse(RunState.OTHER);
  }

  private CompletableFuture<JsonObject> replyTo(int id) {
    return replies.computeIfAbsent(id, _ -> new CompletableFuture<>());
  }

  private <T> T await(CompletableFuture<T> future) throws IOException {
    CompletableFuture.anyOf(future, ended).join();
    if (!future.isDone()) {
      throw new EOFException("QEMU has ended");
    }
    return future.join();
  }

  private static void deliver(Event event, Listener listener, Consumer<Refusal> refusals) {
    try {
      listener.on(event);
    } catch (Refusal e) {
      refusals.accept(e);
    } catch (IOException | CannotRunException _) {
      // QEMU or the drive is gone, which the run reports from their own endings.
    }
  }

  /** A QEMU that is killed may leave half a line. */
  private static JsonObject parse(String text) {
    try {
      return JsonParser.parseString(text) instanceof JsonObject message
          ? message
          : new JsonObject();
    } catch (JsonParseException _) {
      return new JsonObject();
    }
  }

  private static <E extends Enum<E>> Optional<E> named(E[] constants, String name) {
    return Stream.of(constants)
        .filter(constant -> constant.name().equalsIgnoreCase(name.replace('-', '_')))
        .findFirst();
  }
}
