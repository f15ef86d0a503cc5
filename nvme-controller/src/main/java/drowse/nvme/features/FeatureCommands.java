package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.CommandTable;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.io.Namespaces;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import java.util.Optional;

/** Set Features and Get Features (NVMe 2.3 §4.4, §5.2.11, §5.2.26). */
public final class FeatureCommands {
  private static final int SAVE_BIT = 31;
  private static final int CURRENT = 0;
  private static final int DEFAULT = 1;
  private static final int SAVED = 2;
  private static final int CAPABILITIES = 3;

  private final FaultEngine faults;
  private final EventStream events;
  private final Features features;
  private final Namespaces namespaces;
  private final boolean saveAndSelect;

  public FeatureCommands(
      DriveProfile profile,
      Features features,
      Namespaces namespaces,
      FaultEngine faults,
      EventStream events) {
    this.faults = faults;
    this.events = events;
    this.features = features;
    this.namespaces = namespaces;
    saveAndSelect = profile.has(Capability.SAVE_AND_SELECT);
  }

  public void addTo(CommandTable admin) {
    admin.addSelfTracing(0x09, "set-features", command -> traced(command, true));
    admin.addSelfTracing(0x0a, "get-features", command -> traced(command, false));
  }

  private Completion traced(Command command, boolean set) {
    faults.happened(set ? Trigger.Kind.SET_FEATURE : Trigger.Kind.GET_FEATURE, id(command));
    // What the command causes belongs after it in the trace, though its status is known last.
    events.defer();
    Completion result = CommandTable.attempt(set ? this::set : this::get, command);
    Optional<Feature> feature = features.find(id(command));
    int value =
        set
            ? feature.map(known -> known.argument(command)).orElse(command.dword11())
            : result.dword0();
    String name = feature.map(known -> known.name).orElse("unknown");
    events.releaseAfter(
        new DriveEvent.FeatureCommand(
            set,
            id(command),
            name,
            value,
            result.status().code(),
            command.id(),
            command.dword11()));
    return result;
  }

  private Completion set(Command command) {
    Feature feature = addressed(command);
    Status.FEATURE_NOT_NAMESPACE_SPECIFIC.unless(
        !command.namesNamespace() || feature.scope() == Feature.Scope.NAMESPACE);
    boolean save = Bits.isSet(command.dword10(), SAVE_BIT);
    Status.INVALID_FIELD.unless(saveAndSelect || !save);
    Status.FEATURE_NOT_SAVEABLE.unless(!save || isSaveable(feature));
    Status.INVALID_FIELD.unless(!faults.holdsForFeature(Effect.Kind.REJECT_FEATURE, feature.id));
    if (faults.holdsForFeature(Effect.Kind.IGNORE_FEATURE, feature.id)) {
      return Completion.OK;
    }
    int[] value = feature.decode(command, feature.current);
    if (save || feature.retention == Feature.Retention.CURRENT_VALUE) {
      feature.saved = feature.toSave(command, value);
    }
    feature.current = value;
    feature.apply();
    return feature.completion();
  }

  private Completion get(Command command) {
    Feature feature = addressed(command);
    int select = Bits.field(command.dword10(), 10, 8);
    Status.INVALID_FIELD.unless(saveAndSelect || select == CURRENT);
    return Completion.ok(
        switch (select) {
          case CURRENT -> feature.encode(command, feature.present());
          case DEFAULT -> feature.encode(command, feature.defaults);
          case SAVED ->
              feature.encode(
                  command, isSaveable(feature) ? feature.savedOrDefault() : feature.defaults);
          case CAPABILITIES -> capabilities(feature);
          default -> throw Status.INVALID_FIELD.failure();
        });
  }

  private Feature addressed(Command command) {
    Feature feature = features.find(id(command)).orElseThrow(Status.INVALID_FIELD::failure);
    if (command.namesNamespace()) {
      Status.INVALID_FIELD.unless(feature.scope() != Feature.Scope.SUBSYSTEM);
      Status.INVALID_NAMESPACE.unless(namespaces.exists(command.namespace()));
    }
    return feature;
  }

  private static int capabilities(Feature feature) {
    int changeable = 1 << 2;
    return Bits.flag(isSaveable(feature), 0)
        | Bits.flag(feature.scope() == Feature.Scope.NAMESPACE, 1)
        | changeable;
  }

  private static boolean isSaveable(Feature feature) {
    return feature.retention == Feature.Retention.SAVED_VALUE;
  }

  private static int id(Command command) {
    return Bits.field(command.dword10(), 7, 0);
  }
}
