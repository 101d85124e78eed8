package dev.serai.edge.reply;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edge.http.HttpReply;
import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One caller's question about one request, and the ways to answer it. */
record ReplyLookup(
        PendingReplies pendingReplies,
        String id,
        String path,
        String mediaType,
        List<String> watched,
        Duration patience) {
    static final String PROPERTY = "SeraiInquiry";

    /** The answer or the failure; nothing while the request is on its way. */
    Optional<HttpReply> outcome(Spool spool) throws IOException {
        Optional<PendingReplies.Answer> answer = pendingReplies.answer(id);
        if (answer.isPresent()) {
            return Optional.of(labelled(render(answer.get(), spool)));
        }
        // The detail stays with the operator: it may quote a receiver or name a host.
        return pendingReplies
                .failure(id, watched)
                .map(letters -> labelled(HttpReply.problem(
                        502,
                        "The request " + id + " failed (" + letters.reason() + ") and is kept as a dead letter.")));
    }

    HttpReply notYet() {
        boolean json = mediaType.equals(AcceptHeader.JSON);
        String body = json ? "{\"id\":\"" + id + "\"}" : "<pending><id>" + id + "</id></pending>";
        return labelled(new HttpReply(
                202, Map.of("Content-Type", mediaType, "Retry-After", "1"), Content.of(body.getBytes(UTF_8))));
    }

    private HttpReply labelled(HttpReply reply) {
        return reply.with(
                        reply.status() == 202 || reply.status() == 502 ? "Location" : "Content-Location",
                        path + "?id=" + id)
                .with("Serai-Message-Id", id)
                .with("Vary", "Accept")
                .with("Cache-Control", "no-store");
    }

    private HttpReply render(PendingReplies.Answer answer, Spool spool) throws IOException {
        Content body = Content.of(java.util.Base64.getDecoder().decode(answer.body()));
        if (body.size() == 0) {
            return new HttpReply(answer.status() == 200 ? 204 : answer.status(), Map.of(), body);
        }
        InputDocument input = new InputDocument(body, MediaType.parse(answer.mediaType()));
        try {
            Content converted = mediaType.equals(AcceptHeader.JSON)
                    ? pendingReplies.converter().toJson(input, answer.type(), new ConvertOptions(), spool)
                    : toXml(input, answer, spool);
            return new HttpReply(answer.status(), Map.of("Content-Type", mediaType), converted);
        } catch (PayloadException e) {
            return HttpReply.problem(
                    406,
                    "The answer is " + answer.type().label() + " and cannot be given as " + mediaType + ": "
                            + e.detail());
        }
    }

    private Content toXml(InputDocument input, PendingReplies.Answer answer, Spool spool) throws IOException {
        try {
            return pendingReplies.converter().toXml(input, answer.type(), new ConvertOptions(), spool);
        } catch (PayloadException noSingleRoot) {
            return pendingReplies.converter().toXml(input, answer.type(), new ConvertOptions().root("reply"), spool);
        }
    }
}
