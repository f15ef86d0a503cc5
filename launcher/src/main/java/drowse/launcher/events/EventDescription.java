package drowse.launcher.events;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.math.BigInteger;
import java.util.List;

/**
 * How each event is put: the short line of {@code ctl events} and the report, and its keys in a
 * trace. Both are promised to users; docs/traces.md lists them.
 */
public final class EventDescription {
  private final EventType type;
  private final StringBuilder line;
  private final JsonObject fields = new JsonObject();

  private EventDescription(EventType type, Object... words) {
    this.type = type;
    line = new StringBuilder(type.word());
    for (Object word : words) {
      line.append(' ');
      // Users' text must not break the line or steer a terminal.
      word.toString().chars().forEach(c -> line.append(Character.isISOControl(c) ? '?' : (char) c));
    }
  }

  public static EventDescription of(DriveEvent event) {
    return switch (event) {
      case DriveEvent.StateChange e ->
          new EventDescription(EventType.STATE, "PS" + e.from(), "PS" + e.to(), Names.of(e.cause()))
              .with("from", e.from())
              .with("to", e.to())
              .with("cause", Names.of(e.cause()))
              .with("latency_ns", e.latencyNanos());
      case DriveEvent.DeviceStateChange e ->
          new EventDescription(EventType.D_STATE, e.to().label())
              .with("from", e.from().label())
              .with("to", e.to().label());
      case DriveEvent.Supply e ->
          new EventDescription(EventType.POWER, Units.onOff(e.on()), e.cause())
              .with("on", e.on())
              .with("cause", e.cause());
      case DriveEvent.Lifecycle e ->
          switch (e.phase()) {
            case ENABLED, READY, FATAL -> phase(EventType.CONTROLLER, Names.of(e.phase()));
            case SHUTDOWN_STARTED -> phase(EventType.SHUTDOWN, "started");
            case SHUTDOWN_COMPLETE -> phase(EventType.SHUTDOWN, "complete");
          };
      case DriveEvent.Reset e ->
          new EventDescription(EventType.RESET, Names.of(e.kind()))
              .with("kind", Names.of(e.kind()));
      case DriveEvent.AdminCommand e ->
          new EventDescription(EventType.ADMIN, e.name(), hex(e.dword10()), outcome(e.status()))
              .with("opcode", e.opcode())
              .with("name", e.name())
              .with("dword10", Integer.toUnsignedLong(e.dword10()))
              .with("status", e.status());
      case DriveEvent.FeatureCommand e ->
          new EventDescription(
                  e.set() ? EventType.SET_FEATURE : EventType.GET_FEATURE,
                  e.name(),
                  hex(e.value()),
                  outcome(e.status()))
              .with("id", e.id())
              .with("name", e.name())
              .with("value", Integer.toUnsignedLong(e.value()))
              .with("status", e.status())
              .with("command_id", e.commandId());
      case DriveEvent.Callers e ->
          new EventDescription(
                  EventType.CALLERS,
                  e.command().name(),
                  hex(e.command().value()),
                  String.join(" < ", e.functions()))
              .with("command_time_ns", e.commandNanos())
              .with("command_id", e.command().commandId())
              .with("functions", e.functions());
      case DriveEvent.IoCommand e ->
          new EventDescription(
                  EventType.IO,
                  e.name(),
                  Long.toUnsignedString(e.block()) + "+" + e.blocks(),
                  outcome(e.status()))
              .with("queue", e.queue())
              .with("command_id", e.commandId())
              .with("name", e.name())
              .with("namespace", Integer.toUnsignedLong(e.namespace()))
              .with("block", new BigInteger(Long.toUnsignedString(e.block())))
              .with("blocks", e.blocks())
              .with("bytes", e.bytes())
              .with("latency_ns", e.latencyNanos())
              .with("status", e.status());
      case DriveEvent.RegisterWrite e ->
          new EventDescription(EventType.REGISTER, e.register(), hex(e.value()))
              .with("name", e.register())
              .with("value", Integer.toUnsignedLong(e.value()));
      case DriveEvent.ConfigWrite e ->
          new EventDescription(EventType.CONFIG, hex(e.offset()), hex(e.value()))
              .with("offset", e.offset())
              .with("bytes", e.bytes())
              .with("value", Integer.toUnsignedLong(e.value()));
      case DriveEvent.Sample e ->
          new EventDescription(
                  EventType.SAMPLE,
                  oneWord(Units.formatMicrowatts(e.microwatts())),
                  Units.celsius(e.kelvin()) + "C")
              .with("power_uw", e.microwatts())
              .with("temperature_c", Units.celsius(e.kelvin()))
              .with("reads", e.reads())
              .with("writes", e.writes())
              .with("bytes_read", e.bytesRead())
              .with("bytes_written", e.bytesWritten());
      case DriveEvent.Throttle e ->
          new EventDescription(EventType.THROTTLE, e.level()).with("level", e.level());
      case DriveEvent.TemperatureWarning e ->
          new EventDescription(
                  EventType.TEMPERATURE_WARNING,
                  Units.onOff(e.raised()),
                  Math.round(Units.celsius(e.kelvin())) + "C")
              .with("on", e.raised())
              .with("temperature_c", Units.celsius(e.kelvin()));
      case DriveEvent.AsyncEvent e ->
          new EventDescription(EventType.ASYNC, e.name(), hex(e.dword0()))
              .with("name", e.name())
              .with("dword0", Integer.toUnsignedLong(e.dword0()))
              .with("dword1", Integer.toUnsignedLong(e.dword1()));
      case DriveEvent.FaultFired e ->
          new EventDescription(EventType.FAULT, "fired", oneWord(e.fault()), e.effect())
              .with("phase", "fired")
              .with("fault", e.fault())
              .with("effect", e.effect());
      case DriveEvent.FaultCured e ->
          new EventDescription(EventType.FAULT, "cured", oneWord(e.fault()), e.cure())
              .with("phase", "cured")
              .with("fault", e.fault())
              .with("cure", e.cure());
      case DriveEvent.RuleBroken e ->
          new EventDescription(EventType.RULE, Names.of(e.rule()), e.detail())
              .with("rule", Names.of(e.rule()))
              .with("detail", e.detail());
      case DriveEvent.StorageFailure e ->
          new EventDescription(EventType.STORAGE_FAILURE, e.message()).with("message", e.message());
      case DriveEvent.ClockAdvance e ->
          new EventDescription(EventType.ADVANCE, oneWord(Units.formatNanos(e.nanos())))
              .with("by_ns", e.nanos());
      case DriveEvent.KernelLog e ->
          new EventDescription(EventType.KERNEL, e.line()).with("line", e.line());
      case DriveEvent.CacheLoss e ->
          new EventDescription(EventType.CACHE_LOSS, e.bytes()).with("bytes", e.bytes());
      case DriveEvent.AspmChange e ->
          new EventDescription(EventType.ASPM, Units.onOff(e.enabled())).with("on", e.enabled());
      case DriveEvent.MeasurementEnded _ -> phase(EventType.MEASUREMENT, "ended");
      case DriveEvent.MeasurementSet e ->
          phase(EventType.MEASUREMENT, e.running() ? "started" : "stopped");
      case DriveEvent.SelfTestStarted e ->
          selfTest(e.kind(), "started").with("namespace", Integer.toUnsignedLong(e.namespace()));
      case DriveEvent.SelfTestEnded e -> selfTest(e.kind(), Names.of(e.outcome()));
      case DriveEvent.TemperatureSet e ->
          new EventDescription(EventType.SET, e.name(), Units.celsius(e.kelvin()) + "C")
              .with("name", e.name())
              .with("temperature_c", Units.celsius(e.kelvin()));
      case DriveEvent.LinkChange e ->
          new EventDescription(EventType.LINK, e.to().label())
              .with("from", e.from().label())
              .with("to", e.to().label())
              .with("latency_ns", e.latencyNanos());
      case DriveEvent.LowPowerIdle e -> phase(EventType.LPS0, e.entered() ? "entry" : "exit");
      case DriveEvent.Mark e ->
          new EventDescription(EventType.MARK, e.name()).with("name", e.name());
      case DriveEvent.HostSleep e ->
          new EventDescription(e.asleep() ? EventType.SUSPEND : EventType.RESUME, e.mode())
              .with("mode", e.mode());
    };
  }

  public EventType type() {
    return type;
  }

  /** Such as "state PS0 PS3 apst". */
  public String line() {
    return line.toString();
  }

  public JsonObject fields() {
    return fields;
  }

  private static EventDescription phase(EventType type, String phase) {
    return new EventDescription(type, phase).with("phase", phase);
  }

  private static EventDescription selfTest(DriveEvent.SelfTestKind kind, String phase) {
    return new EventDescription(EventType.SELF_TEST, Names.of(kind), phase)
        .with("kind", Names.of(kind))
        .with("phase", phase);
  }

  private static String hex(int value) {
    return "0x" + Integer.toHexString(value);
  }

  private static String outcome(int status) {
    return status == 0 ? "ok" : "error " + hex(status);
  }

  private static String oneWord(String text) {
    return text.replace(" ", "");
  }

  private EventDescription with(String key, String value) {
    fields.addProperty(key, value);
    return this;
  }

  private EventDescription with(String key, Number value) {
    fields.addProperty(key, value);
    return this;
  }

  private EventDescription with(String key, List<String> values) {
    JsonArray array = new JsonArray();
    values.forEach(array::add);
    fields.add(key, array);
    return this;
  }

  private EventDescription with(String key, boolean value) {
    fields.addProperty(key, value);
    return this;
  }
}
