package dev.quartet.model.internal.value;

import dev.quartet.model.FunctionPlugin;
import dev.quartet.model.PhysicsPlugin;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells one build of a plug-in from another, by a checksum of its code. */
public final class PluginBuilds {
  /** The checksum of each class when this process first saw it. */
  private static final ClassValue<String> AS_LOADED =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          return ClassChecksum.of(type);
        }
      };

  private record Installed(String kind, String name, Class<?> type) {
    String label() {
      return "plug-in " + kind + " " + name;
    }
  }

  private PluginBuilds() {}

  /** The checksums of the plug-ins that a case names in its keys or values, by their labels. */
  public static Map<String, String> usedBy(Map<String, String> caseValues) {
    Map<String, String> used = new TreeMap<>();
    for (Installed plugin : installed()) {
      Pattern word =
          Pattern.compile(
              "(?<![\\p{L}\\d_])" + Pattern.quote(plugin.name) + "(?![\\p{L}\\d_])",
              Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
      if (Stream.concat(caseValues.keySet().stream(), caseValues.values().stream())
          .anyMatch(text -> word.matcher(text).find())) {
        used.put(plugin.label(), AS_LOADED.get(plugin.type));
      }
    }
    return used;
  }

  /** Loads the plug-ins and notes their builds, so that a later rebuild can be noticed. */
  public static void noteInstalled() {
    installed().forEach(plugin -> AS_LOADED.get(plugin.type));
  }

  /** How this process differs from one that has these builds, with the remedy. */
  public static Optional<String> differenceFrom(Map<String, String> wanted) {
    List<Installed> here = installed();
    for (Map.Entry<String, String> build : new TreeMap<>(wanted).entrySet()) {
      String label = build.getKey();
      Optional<Class<?>> type =
          here.stream()
              .filter(plugin -> plugin.label().equals(label))
              .findFirst()
              .map(Installed::type);
      if (type.isEmpty()) {
        return Optional.of(
            "lacks the "
                + label
                + ", which the case uses; copy the run's plug-ins there, and start the node"
                + " with QUARTET_PLUGINS naming them");
      } else if (!AS_LOADED.get(type.get()).equals(ClassChecksum.of(type.get()))) {
        return Optional.of(
            "has a "
                + label
                + " that was built again after the node started; start the node again");
      } else if (!AS_LOADED.get(type.get()).equals(build.getValue())) {
        return Optional.of(
            "has another build of the "
                + label
                + " than the run; copy the run's class files or jar there, and start"
                + " the node again");
      }
    }
    return Optional.empty();
  }

  private static List<Installed> installed() {
    return Stream.concat(
            Plugins.load(FunctionPlugin.class).stream()
                .map(plugin -> new Installed("function", plugin.name(), plugin.getClass())),
            Plugins.load(PhysicsPlugin.class).stream()
                .map(plugin -> new Installed("physics", plugin.name(), plugin.getClass())))
        .toList();
  }
}
