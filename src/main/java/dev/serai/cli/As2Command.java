package dev.serai.cli;

import picocli.CommandLine.Command;

@Command(
        name = "as2",
        description = "Makes AS2 keys, and shows the evidence for a message.",
        subcommands = {As2KeygenCommand.class, As2EvidenceCommand.class})
final class As2Command {}
