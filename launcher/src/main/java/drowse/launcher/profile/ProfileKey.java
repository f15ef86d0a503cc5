package drowse.launcher.profile;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one key of the format.
 *
 * @param <S> what the key is part of: the profile, or one power state
 * @param usual the default, or null where that follows from other keys
 * @param written whether a written profile has the key
 */
record ProfileKey<S, T>(
    String table,
    String name,
    Form<T> form,
    @Nullable T usual,
    Function<S, T> value,
    Predicate<S> written) {

  /** The key with its table, such as "pcie.aspm". */
  String path() {
    return table.equals(ProfileKeys.TOP) ? name : table + "." + name;
  }

  /** The same key in the table of this power state. */
  ProfileKey<S, T> of(int state) {
    return new ProfileKey<>("ps" + state, name, form, usual, value, written);
  }

  T byDefault() {
    return Objects.requireNonNull(usual, name);
  }

  void write(S from, TomlText toml) {
    if (written.test(from)) {
      toml.bare(name, form.printer().apply(value.apply(from)));
    }
  }
}
