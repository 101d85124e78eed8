package dev.serai.as2.partner;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.EncryptionAlgorithm;
import dev.serai.as2.crypto.KeyFiles;
import dev.serai.as2.crypto.ParsedCertificate;
import dev.serai.as2.crypto.PublicKeyOperations;
import dev.serai.as2.crypto.StationKey;
import dev.serai.settings.Setting;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The stations and partners that the settings describe, with their keys loaded and checked. */
public final class PartnerDirectory {
    private final Settings settings;
    private final PublicKeyOperations crypto;
    private final Map<String, Station> stations = new LinkedHashMap<>();
    private final Map<String, Partner> partners = new LinkedHashMap<>();

    /** Throws a {@link SetupException} that names the setting at fault. */
    public PartnerDirectory(Settings settings) {
        this.settings = settings;
        crypto = settings.get(As2Settings.NATIVE_CRYPTO) ? PublicKeyOperations.fastest() : PublicKeyOperations.JAVA;
        for (String name : settings.names(As2Settings.STATIONS)) {
            Station station = loadStation(name);
            require(
                    stations.put(station.id(), station) == null,
                    As2Settings.STATION_ID.named(name),
                    "another station has the id " + station.id());
        }
        if (stations.isEmpty()) {
            throw new SetupException("AS2 needs a station, and " + As2Settings.STATIONS
                    + " names none. Run: serai as2 keygen --id YOUR-AS2-NAME");
        }
        for (String name : settings.names(As2Settings.PARTNERS)) {
            Partner partner = loadPartner(name);
            require(
                    partners.put(partner.id(), partner) == null,
                    As2Settings.PARTNER_ID.named(name),
                    "another partner has the id " + partner.id());
        }
    }

    public List<Station> stations() {
        return List.copyOf(stations.values());
    }

    public List<Partner> partners() {
        return List.copyOf(partners.values());
    }

    public Optional<Station> stationWithId(String id) {
        return Optional.ofNullable(stations.get(id));
    }

    public Optional<Partner> partnerWithId(String id) {
        return Optional.ofNullable(partners.get(id));
    }

    public Station stationNamed(String name) {
        return named("station", name, stations.values(), Station::name);
    }

    public Partner partnerNamed(String name) {
        return named("partner", name, partners.values(), Partner::name);
    }

    public boolean usesNativeCrypto() {
        return crypto.isNative();
    }

    /** The station that sends to a partner, once it is clear that the settings allow sending. */
    public Station sender(Partner partner, Optional<String> stationName) {
        String name = partner.name();
        Setting<?> choice = As2Settings.PARTNER_STATIONS.named(name);
        require(
                stationName.isPresent() || stations.size() == 1 || settings.isSet(choice.key()),
                choice,
                "there are several stations, so say which one sends to " + name);
        Station station =
                stationName.map(this::stationNamed).orElse(partner.stations().get(0));
        require(partner.stations().contains(station), choice, "it does not list the station " + station.name());
        require(
                partner.link().url().isPresent(),
                As2Settings.PARTNER_URL.named(name),
                "sending needs the partner's address");
        require(
                partner.packing().encryption().isEmpty()
                        || partner.credentials().stream().anyMatch(ParsedCertificate::isRsa),
                As2Settings.CERTIFICATE.named(name),
                "encrypting needs the partner's RSA certificate");
        require(
                partner.receipts().mode() == Partner.Mode.NONE
                        || !partner.receipts().signed()
                        || !partner.credentials().isEmpty(),
                As2Settings.CERTIFICATE.named(name),
                "verifying signed MDNs needs the partner's certificate");
        require(
                partner.receipts().mode() != Partner.Mode.ASYNC || station.url().isPresent(),
                As2Settings.STATION_URL.named(station.name()),
                "asynchronous MDNs from " + name + " need our address");
        return station;
    }

    private Station loadStation(String name) {
        String id = settings.get(As2Settings.STATION_ID.named(name));
        List<StationKey> identities = new ArrayList<>();
        identities.add(identity(
                As2Settings.KEY.named(name),
                As2Settings.STATION_CERTIFICATE.named(name),
                As2Settings.KEY_PASSWORD.named(name)));
        Setting<Path> secondKey = As2Settings.SECOND_KEY.named(name);
        Setting<Path> secondCertificate = As2Settings.STATION_SECOND_CERTIFICATE.named(name);
        if (settings.isSet(secondKey.key()) || settings.isSet(secondCertificate.key())) {
            identities.add(identity(secondKey, secondCertificate, As2Settings.SECOND_PASSWORD.named(name)));
        }
        return new Station(name, id, List.copyOf(identities), settings.find(As2Settings.STATION_URL.named(name)));
    }

    private StationKey identity(Setting<Path> key, Setting<Path> certificate, Setting<String> password) {
        KeyFiles.Bundle bundle = load(key, file -> KeyFiles.key(file, password(password)));
        // People name their one PKCS#12 file in both settings.
        boolean apart = bundle.certificates().isEmpty()
                || settings.find(certificate)
                        .filter(file -> !file.equals(settings.get(key)))
                        .isPresent();
        List<X509Certificate> certificates = apart ? load(certificate, KeyFiles::certificates) : bundle.certificates();
        return load(
                key,
                file -> StationKey.pair(bundle.key(), certificates, crypto)
                        .orElseThrow(() -> new GeneralSecurityException("it is not the key of " + certificate.key())));
    }

    private Partner loadPartner(String name) {
        String id = settings.get(As2Settings.PARTNER_ID.named(name));
        List<ParsedCertificate> credentials = Stream.of(
                        As2Settings.CERTIFICATE.named(name), As2Settings.SECOND_CERTIFICATE.named(name))
                .filter(setting -> settings.isSet(setting.key()))
                .map(setting -> load(
                        setting, file -> new ParsedCertificate(KeyFiles.leaf(KeyFiles.certificates(file)), crypto)))
                .toList();
        Partner.Demands demands = new Partner.Demands(
                settings.get(As2Settings.REQUIRE_SIGNATURE.named(name)),
                settings.get(As2Settings.REQUIRE_ENCRYPTION.named(name)),
                settings.get(As2Settings.ALLOW_EXPIRED.named(name)));
        require(
                !demands.signature() || !credentials.isEmpty(),
                As2Settings.CERTIFICATE.named(name),
                "verifying signatures needs the partner's certificate");
        Partner.Receipts receipts = new Partner.Receipts(
                Partner.Mode.valueOf(constant(As2Settings.MDN.named(name))),
                settings.get(As2Settings.MDN_SIGNED.named(name)),
                settings.get(As2Settings.MDN_TIMEOUT.named(name)),
                settings.get(As2Settings.RESENDS.named(name)));
        require(
                receipts.mode() != Partner.Mode.ASYNC
                        || receipts.timeout().compareTo(settings.get(As2Settings.RETENTION)) < 0,
                As2Settings.MDN_TIMEOUT.named(name),
                "it must be shorter than " + As2Settings.RETENTION.key());
        List<Station> reachable = settings.find(As2Settings.PARTNER_STATIONS.named(name))
                .filter(names -> !names.isEmpty())
                .map(names -> names.stream().map(this::stationNamed).toList())
                .orElse(stations());
        Partner partner = new Partner(name, id, credentials, reachable, demands, packing(name), receipts, link(name));
        require(
                !partner.packing().secondKey()
                        || reachable.stream()
                                .anyMatch(station -> station.identities().size() > 1),
                As2Settings.SIGN_WITH.named(name),
                "none of its stations has a second key");
        return partner;
    }

    private Partner.Packing packing(String name) {
        return new Partner.Packing(
                DigestAlgorithm.named(settings.get(As2Settings.SIGN.named(name))),
                settings.get(As2Settings.SIGNATURE_PADDING.named(name)).equals("pss"),
                settings.get(As2Settings.SIGN_WITH.named(name)).equals("second"),
                EncryptionAlgorithm.named(settings.get(As2Settings.ENCRYPT.named(name))),
                DigestAlgorithm.named(
                        settings.get(As2Settings.KEY_TRANSPORT.named(name)).replace("oaep-", "")),
                Partner.Compress.valueOf(constant(As2Settings.COMPRESS.named(name))),
                settings.get(As2Settings.MICALG.named(name)));
    }

    private Partner.Link link(String name) {
        Setting<Path> trustStore = As2Settings.TRUST_STORE.named(name);
        return new Partner.Link(
                settings.find(As2Settings.PARTNER_URL.named(name)),
                settings.find(As2Settings.MDN_URLS.named(name)).orElse(List.of()),
                settings.get(As2Settings.CHUNKED.named(name)),
                settings.get(As2Settings.TIMEOUT.named(name)),
                settings.find(trustStore)
                        .map(set -> load(
                                trustStore,
                                file -> KeyFiles.trustStore(
                                        file, password(As2Settings.TRUST_STORE_PASSWORD.named(name))))),
                settings.find(As2Settings.USER.named(name))
                        .map(user -> user + ":" + settings.get(As2Settings.PASSWORD.named(name)))
                        .map(pair -> "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8))));
    }

    private String constant(Setting<String> choice) {
        return settings.get(choice).toUpperCase(Locale.ROOT).replace('-', '_');
    }

    private char[] password(Setting<String> setting) {
        return settings.find(setting).orElse("").toCharArray();
    }

    private interface Loader<T> {
        T load(Path file) throws IOException, GeneralSecurityException;
    }

    private <T> T load(Setting<Path> setting, Loader<T> loader) {
        Path file = settings.get(setting);
        try {
            return loader.load(file);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException | IllegalStateException e) {
            throw new SetupException(
                    "Bad setting " + setting.key() + ": cannot use " + file + ": " + e.getMessage() + ".", e);
        }
    }

    private static <T> T named(String role, String name, Collection<T> all, Function<T, String> nameOf) {
        return all.stream()
                .filter(party -> nameOf.apply(party).equals(name))
                .findFirst()
                .orElseThrow(() -> new SetupException("There is no AS2 " + role + " named " + name
                        + ". The settings have: " + all.stream().map(nameOf).toList() + "."));
    }

    private static void require(boolean condition, Setting<?> setting, String otherwise) {
        if (!condition) {
            throw new SetupException("Check the setting " + setting.key() + ": " + otherwise + ".");
        }
    }
}
