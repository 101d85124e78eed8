package dev.serai.as2.message;

import dev.serai.as2.As2Exception;
import dev.serai.as2.Mic;
import dev.serai.as2.partner.Partner;
import dev.serai.as2.partner.Station;
import dev.serai.content.Content;
import dev.serai.payload.mime.MimeHeaders;
import java.util.List;
import java.util.Optional;

/** What an HTTP request to an AS2 address turned out to be. */
public sealed interface InboundMessage {
    /**
     * A business document that passed every check.
     *
     * @param messageId exactly as it was sent
     * @param headers the MIME headers of the document itself
     * @param body without its transfer encoding; a multipart when there are attachments
     */
    record Document(
            Station station,
            Partner partner,
            String messageId,
            MimeHeaders headers,
            Content body,
            Optional<String> fileName,
            List<String> layers,
            Mic mic,
            Optional<MdnResponse> answer)
            implements InboundMessage {}

    /** An asynchronous MDN, signed if the partner's must be. */
    record Receipt(Station station, Partner partner, Mdn mdn) implements InboundMessage {}

    /** Nothing of it may be delivered. */
    record Refused(Optional<Partner> partner, As2Exception refusal, Optional<MdnResponse> answer)
            implements InboundMessage {}

    /** Not AS2 at all, so not even an MDN can be addressed. */
    record Foreign(String problem) implements InboundMessage {}
}
