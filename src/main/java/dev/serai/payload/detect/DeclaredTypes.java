package dev.serai.payload.detect;

import dev.serai.payload.MediaType;
import dev.serai.payload.spi.Probe;
import java.util.Set;

/** How far a declared media type can be believed. */
final class DeclaredTypes {
    /** What tools send when their user has said nothing. */
    private static final Set<String> VAGUE = Set.of(
            "",
            "*/*",
            "text/plain",
            "application/octet-stream",
            "binary/octet-stream",
            "application/x-www-form-urlencoded",
            "application/unknown");

    private DeclaredTypes() {}

    static boolean isVague(MediaType type) {
        return VAGUE.contains(type.name());
    }

    static boolean isBinary(Probe probe) {
        return Signatures.hasControls(probe.text())
                || Signatures.of(probe.head()).isPresent();
    }
}
