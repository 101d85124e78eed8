package dev.serai.app;

import dev.serai.cli.SeraiCommand;
import picocli.CommandLine;

/** The entry point that launchers and images name. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        SeraiCommand.main(arguments);
    }

    public static CommandLine commandLine() {
        return SeraiCommand.commandLine();
    }
}
