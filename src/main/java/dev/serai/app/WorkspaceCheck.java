package dev.serai.app;

import dev.serai.app.check.RouteCheck;
import dev.serai.settings.Settings;
import java.util.Set;
import java.util.TreeSet;

/** Checks a folder of routes as the gateway would read it. */
final class WorkspaceCheck {
    private WorkspaceCheck() {}

    /** Finds every problem of the routes and Kamelets, and starts nothing. */
    static RouteCheck.Result of(RouteFolder folder, Settings settings) {
        Set<String> policies = new TreeSet<>(settings.names("serai.retry"));
        policies.add("default");
        return RouteCheck.of(folder.files(), folder.kameletFolders(), policies, context -> {
            RouteFolder.prepare(context, settings);
            EnvironmentProperties.install(context);
        });
    }
}
