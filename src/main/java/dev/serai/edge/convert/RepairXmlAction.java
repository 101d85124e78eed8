package dev.serai.edge.convert;

import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.Converter;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;

/** The bean of {@code serai-repair-xml-action}. */
public final class RepairXmlAction extends DocumentAction<Converter> {
    private static final String LAYER = "xml-repair";

    @Override
    Converter create(Settings settings) {
        return new Converter(settings);
    }

    @Override
    void apply(Converter converter, InputDocument input, Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        if (ConvertAction.typeOf(converter, input, exchange) != PayloadType.XML) {
            return;
        }
        Optional<Content> repaired = converter.repairXml(input, Bodies.spool(exchange));
        if (repaired.isPresent()) {
            // Malformed XML had no facts to route on.
            Map<String, String> facts = converter
                    .identify(new InputDocument(repaired.get()), Bodies.spool(exchange))
                    .facts();
            message.removeHeader(Headers.FACT_PREFIX + "wellFormed");
            facts.forEach((name, value) -> message.setHeader(Headers.FACT_PREFIX + name, value));
            keep(message, repaired.get(), PayloadType.XML, input.mediaType());
            String layers = header(message, Headers.LAYERS);
            message.setHeader(Headers.LAYERS, layers.isEmpty() ? LAYER : layers + "," + LAYER);
        }
    }
}
