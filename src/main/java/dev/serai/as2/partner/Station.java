package dev.serai.as2.partner;

import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.crypto.StationKey;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/** One of our own AS2 identities. */
public final class Station {
    private final String name;
    private final String id;
    private final List<StationKey> identities;
    private final Optional<URI> url;

    Station(String name, String id, List<StationKey> identities, Optional<URI> url) {
        this.name = name;
        this.id = id;
        this.identities = identities;
        this.url = url;
    }

    /** Its name in the settings. */
    public String name() {
        return name;
    }

    /** Its name on the wire. */
    public String id() {
        return id;
    }

    public List<ParsedCertificate> credentials() {
        return identities.stream().map(StationKey::credential).toList();
    }

    public List<StationKey> identities() {
        return identities;
    }

    public Optional<URI> url() {
        return url;
    }
}
