package dev.serai.edge.convert;

import dev.serai.channel.Bodies;
import dev.serai.channel.Headers;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.Converter;
import dev.serai.payload.convert.input.ConvertOptions;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;

/** The bean of {@code serai-to-json-action} and {@code serai-to-xml-action}, whose Kamelets explain each property. */
public final class ConvertAction extends DocumentAction<Converter> {
    private static final List<PayloadType> CONVERTIBLE =
            List.of(PayloadType.JSON, PayloadType.XML, PayloadType.CSV, PayloadType.FORM);

    private final ConvertOptions options = new ConvertOptions();
    private PayloadType to = PayloadType.JSON;
    private @Nullable PayloadType from;

    public void setTo(String type) {
        to = named(type, CONVERTIBLE.subList(0, 2))
                .orElseThrow(() -> new SetupException("Cannot convert to '" + type + "': choose json or xml."));
    }

    public void setFrom(String type) {
        from = named(type, CONVERTIBLE)
                .orElseThrow(
                        () -> new SetupException("Cannot convert from '" + type + "': choose json, xml, csv or form."));
    }

    public void setArrays(String paths) {
        options.arrays(list(paths));
    }

    public void setNamespaces(boolean keep) {
        options.namespaces(keep);
    }

    public void setRoot(String name) {
        options.root(name);
    }

    public void setItem(String name) {
        options.item(name);
    }

    public void setCharset(String name) {
        options.charset(name);
    }

    public void setSeparator(String separator) {
        options.separator(separator);
    }

    public void setHeaderLine(int line) {
        options.headerLine(line);
    }

    public void setColumns(String names) {
        options.columns(list(names));
    }

    @Override
    Converter create(Settings settings) {
        return new Converter(settings);
    }

    @Override
    void apply(Converter converter, InputDocument input, Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        PayloadType source = from != null ? from : typeOf(converter, input, exchange);
        Spool spool = Bodies.spool(exchange);
        Content result = to == PayloadType.JSON
                ? converter.toJson(input, source, options, spool)
                : converter.toXml(input, source, options, spool);
        if (source == to) {
            keep(message, result, to, input.mediaType());
        } else {
            replace(message, result, to, false);
        }
    }

    static PayloadType typeOf(Converter converter, InputDocument input, Exchange exchange) throws IOException {
        Optional<PayloadType> said =
                named(header(exchange.getMessage(), Headers.PAYLOAD_TYPE), List.of(PayloadType.values()));
        return said.isPresent()
                ? said.get()
                : converter.identify(input, Bodies.spool(exchange)).type();
    }

    private static Optional<PayloadType> named(String label, List<PayloadType> types) {
        return types.stream()
                .filter(type -> type.label().equalsIgnoreCase(label))
                .findFirst();
    }
}
