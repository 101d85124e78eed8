package dev.serai.as2.message;

import dev.serai.as2.As2Exception;
import dev.serai.as2.As2Names;
import dev.serai.as2.Mic;
import dev.serai.as2.cms.CmsSigning;
import dev.serai.content.Content;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.payload.mime.MimeHeaders;
import dev.serai.payload.mime.MimeHeaders.Field;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** The MDN that a sender asked for, ready to be written once the message's fate is known. */
public final class MdnResponse {
    private final MimeHeaders request;
    private final MdnRequest wish;
    private final Optional<CmsSigning> signing;
    private final String micalg;

    MdnResponse(MimeHeaders request, MdnRequest wish, Optional<CmsSigning> signing, String micalg) {
        this.request = request;
        this.wish = wish;
        this.signing = signing;
        this.micalg = micalg;
    }

    /** Where the sender wants it, when not in the HTTP response. It is the sender's text: never call it unchecked. */
    public Optional<String> wishedAddress() {
        return wish.address();
    }

    /** A repeat gets the plain disposition, because several programs take any warning for a failure. */
    public MimeEntity positive(Mic mic, boolean repeat, Instant now) throws IOException {
        String sentence = repeat
                ? "The message had been received before, and is not delivered again."
                : "The message was received and stored.";
        return write("processed", "Received-Content-MIC: " + mic + "\r\n", sentence, now);
    }

    /** Says the same for all failures of one kind. */
    public MimeEntity negative(As2Exception.Reason reason, Instant now) throws IOException {
        return write(reason.disposition(), "", reason.sentence(), now);
    }

    private MimeEntity write(String disposition, String micField, String sentence, Instant now) throws IOException {
        String us = echo("AS2-To");
        String boundary = MimeWriter.boundary();
        String report = "--" + boundary + "\r\n"
                + "Content-Type: text/plain; charset=us-ascii\r\nContent-Transfer-Encoding: 7bit\r\n\r\n"
                + sentence + "\r\n"
                + "\r\n--" + boundary + "\r\n"
                + "Content-Type: message/disposition-notification\r\nContent-Transfer-Encoding: 7bit\r\n\r\n"
                + "Reporting-UA: Serai\r\n"
                + "Original-Recipient: rfc822; " + us + "\r\n"
                + "Final-Recipient: rfc822; " + us + "\r\n"
                + "Original-Message-ID: " + echo("Message-ID") + "\r\n"
                + "Disposition: automatic-action/MDN-sent-automatically; " + disposition + "\r\n"
                + micField
                + "\r\n--" + boundary + "--\r\n";
        MimeEntity mdn = MimeWriter.entity(
                MimeWriter.text(report),
                new Field(
                        MimeWriter.CONTENT_TYPE,
                        "multipart/report; report-type=disposition-notification; boundary=\"" + boundary + "\""));
        if (signing.isPresent()) {
            Content part = MimeWriter.serialize(mdn);
            mdn = MimeWriter.signed(part, signing.get().digest().hash(part), signing.get(), micalg, now);
        }
        return MimeWriter.addressed(
                mdn,
                us,
                echo("AS2-From"),
                "<" + UUID.randomUUID() + "@serai>",
                now,
                List.of(new Field("Subject", "Message Disposition Notification")));
    }

    private String echo(String header) {
        return As2Names.oneLine(request.get(header).orElse(""), InboundReader.LONGEST_HEADER)
                .strip();
    }
}
