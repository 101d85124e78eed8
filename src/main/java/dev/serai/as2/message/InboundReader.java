package dev.serai.as2.message;

import dev.serai.as2.As2Exception;
import dev.serai.as2.As2Names;
import dev.serai.as2.Mic;
import dev.serai.as2.cms.CmsSigning;
import dev.serai.as2.crypto.DigestAlgorithm;
import dev.serai.as2.crypto.StationKey;
import dev.serai.as2.partner.As2Settings;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.PartnerDirectory;
import dev.serai.as2.partner.Station;
import dev.serai.content.Spool;
import dev.serai.payload.PayloadException;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.payload.mime.MimeHeaders;
import dev.serai.settings.Setting;
import java.io.IOException;
import java.time.Clock;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decides what to make of a request: who sent it to whom, whether it may pass, and how to answer. Safe for many threads. */
public final class InboundReader {
    /** The most characters of an AS2 name, a Message-ID or a document's Content-Type. */
    static final int LONGEST_HEADER = 998;

    private static final Pattern WRAPPER_NAME = Pattern.compile("(?i).*\\.p7[msz]");

    private final PartnerDirectory parties;
    private final long limit;
    private final Clock clock;

    /** The limit bounds what a message may inflate to. */
    public InboundReader(PartnerDirectory parties, long limit, Clock clock) {
        this.parties = parties;
        this.limit = limit;
        this.clock = clock;
    }

    /** An {@link IOException} is a failure of ours, which says nothing about the message. */
    public InboundMessage read(MimeEntity request, Spool spool) throws IOException {
        MimeHeaders headers = request.headers();
        MdnRequest wish = MdnRequest.of(headers);
        // Some partners give an asynchronous MDN no id of its own.
        Optional<InboundMessage> foreign = lacks(headers, "AS2-From")
                .or(() -> lacks(headers, "AS2-To"))
                .or(() -> wish.wanted() ? lacks(headers, "Message-ID") : Optional.empty());
        if (foreign.isPresent()) {
            return foreign.get();
        }
        String from = As2Names.unquote(headers.get("AS2-From").orElseThrow());
        String to = As2Names.unquote(headers.get("AS2-To").orElseThrow());
        Optional<Station> station = parties.stationWithId(to);
        Optional<Partner> partner = parties.partnerWithId(from);
        try {
            if (station.isEmpty()) {
                throw new As2Exception(
                        As2Exception.Reason.AUTHENTICATION_FAILED, "no station has the id '" + to + "' (AS2-To)");
            } else if (partner.isEmpty()) {
                throw new As2Exception(
                        As2Exception.Reason.AUTHENTICATION_FAILED, "no partner has the id '" + from + "' (AS2-From)");
            } else if (!partner.get().stations().contains(station.get())) {
                throw new As2Exception(
                        As2Exception.Reason.AUTHENTICATION_FAILED,
                        "station " + station.get().name() + " is not in "
                                + As2Settings.PARTNER_STATIONS
                                        .named(partner.get().name())
                                        .key());
            } else if (wish.unmet().isPresent()) {
                throw wish.unmet().get();
            }
            return admit(request, wish, station.get(), partner.get(), spool);
        } catch (As2Exception refusal) {
            Optional<StationKey> signer = station.map(ours -> partner.map(known -> known.signer(ours))
                    .orElse(ours.identities().get(0)));
            return new InboundMessage.Refused(partner, refusal, answer(headers, wish, signer, partner));
        }
    }

    private InboundMessage admit(MimeEntity request, MdnRequest wish, Station station, Partner partner, Spool spool)
            throws IOException, As2Exception {
        SmimeUnwrapper opened = SmimeUnwrapper.open(request, station, partner, limit, clock.instant(), spool);
        MimeEntity inner = opened.entity();
        boolean signed = opened.signature().isPresent();
        try {
            Optional<Mdn> mdn = Mdn.read(inner, signed, spool);
            if (mdn.isPresent()) {
                demand(
                        signed || !partner.receipts().signed(),
                        "it is an unsigned MDN",
                        As2Settings.MDN_SIGNED,
                        partner);
                return new InboundMessage.Receipt(station, partner, mdn.get());
            }
            demand(
                    signed || !partner.demands().signature(),
                    "it is not signed",
                    As2Settings.REQUIRE_SIGNATURE,
                    partner);
            demand(
                    opened.recipient().isPresent() || !partner.demands().encryption(),
                    "it is not encrypted",
                    As2Settings.REQUIRE_ENCRYPTION,
                    partner);
            opened.checkPadding();
            if (inner.headers().get(MimeWriter.CONTENT_TYPE).orElse("").length() > LONGEST_HEADER) {
                throw new As2Exception(
                        As2Exception.Reason.UNEXPECTED_ERROR,
                        "its Content-Type is longer than " + LONGEST_HEADER + " characters");
            }
            Optional<InboundMessage> foreign = lacks(request.headers(), "Message-ID");
            if (foreign.isPresent()) {
                return foreign.get();
            }
            return new InboundMessage.Document(
                    station,
                    partner,
                    request.headers().get("Message-ID").orElseThrow().strip(),
                    inner.headers(),
                    inner.decodedBody(spool),
                    inner.headers()
                            .fileName()
                            .or(() -> request.headers()
                                    .fileName()
                                    .filter(name -> !WRAPPER_NAME.matcher(name).matches())),
                    opened.layers(),
                    mic(opened, wish),
                    answer(
                            request.headers(),
                            wish,
                            Optional.of(signer(opened, station, partner)),
                            Optional.of(partner)));
        } catch (PayloadException e) {
            throw new As2Exception(As2Exception.Reason.UNEXPECTED_ERROR, e.detail());
        }
    }

    /** In a rollover, the certificate that a partner encrypts to is the one that it is sure to have. */
    private static StationKey signer(SmimeUnwrapper opened, Station station, Partner partner) {
        StationKey usual = partner.signer(station);
        return opened.recipient()
                .filter(used ->
                        used.credential().maySign() && usual.credential().mayEncrypt())
                .orElse(usual);
    }

    /** RFC 4130: a signed message's MIC uses the signature's digest, and an unsigned one's SHA-1 unless another is asked for. */
    private static Mic mic(SmimeUnwrapper opened, MdnRequest wish) throws IOException {
        Mic mic;
        if (opened.signature().isPresent()) {
            mic = opened.signature().get();
        } else {
            DigestAlgorithm digest = wish.favourite().orElse(DigestAlgorithm.SHA1);
            mic = Mic.of(digest.hash(opened.digested()), digest, digest.usualSpelling());
        }
        return new Mic(mic.value(), mic.digest(), wish.spelling(mic.digest()).orElse(mic.spelling()));
    }

    private static Optional<MdnResponse> answer(
            MimeHeaders headers, MdnRequest wish, Optional<StationKey> signer, Optional<Partner> partner) {
        if (!wish.wanted()) {
            return Optional.empty();
        }
        DigestAlgorithm digest = wish.favourite().orElse(DigestAlgorithm.SHA256);
        boolean pss = partner.filter(known -> known.packing().pss()).isPresent();
        String micalg = wish.spelling(digest)
                .or(() -> partner.map(known -> known.packing().spell(digest)))
                .orElse(digest.usualSpelling());
        return Optional.of(new MdnResponse(
                headers,
                wish,
                signer.filter(any -> wish.signed()).map(identity -> new CmsSigning(identity, digest, pss)),
                micalg));
    }

    private static void demand(boolean met, String otherwise, Setting<Boolean> setting, Partner partner)
            throws As2Exception {
        if (!met) {
            throw new As2Exception(
                    As2Exception.Reason.INSUFFICIENT_SECURITY,
                    otherwise + ", and " + setting.named(partner.name()).key() + " is true");
        }
    }

    private static Optional<InboundMessage> lacks(MimeHeaders headers, String name) {
        String value = As2Names.bare(headers.get(name).orElse(""));
        if (value.isBlank()) {
            return Optional.of(new InboundMessage.Foreign("The header " + name + " is missing or empty."));
        }
        return headers.get(name).orElseThrow().length() > LONGEST_HEADER
                ? Optional.of(new InboundMessage.Foreign(
                        "The header " + name + " is longer than " + LONGEST_HEADER + " characters."))
                : Optional.empty();
    }
}
