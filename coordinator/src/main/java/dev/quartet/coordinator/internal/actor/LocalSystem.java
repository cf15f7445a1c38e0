package dev.quartet.coordinator.internal.actor;

import akka.actor.BootstrapSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Starts an actor system without remoting, in a third of the usual start-up time. */
final class LocalSystem {
  private static final Pattern REMOTE =
      Pattern.compile("akka-(cluster|remote|stream|distributed|coordination)[^/]*!/");

  private static final Map<String, List<String>> NO_EXTENSIONS =
      Map.of(
          "akka.library-extensions", List.of(), "akka.actor.typed.library-extensions", List.of());

  private LocalSystem() {}

  static <T> ActorSystem<T> start(Behavior<T> guardian) {
    ClassLoader loader = new ResourceFilter();
    return ActorSystem.create(
        guardian,
        "quartet",
        BootstrapSetup.create(
            Optional.of(loader),
            Optional.of(
                ConfigFactory.parseMap(NO_EXTENSIONS)
                    .withFallback(ConfigFactory.load(loader, "quartet-actors.conf"))),
            Optional.empty()));
  }

  /**
   * Hides the jars' manifests and the cluster's settings from Akka, which would read them and load
   * every class that they name.
   */
  private static final class ResourceFilter extends ClassLoader {
    ResourceFilter() {
      super(LocalSystem.class.getClassLoader());
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      return Collections.enumeration(
          name.endsWith(".conf")
              ? Collections.list(super.getResources(name)).stream()
                  .filter(url -> !REMOTE.matcher(url.getPath()).find())
                  .toList()
              : List.of());
    }
  }
}
