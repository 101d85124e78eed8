package com.example;

import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.dataformat.JsonLibrary;

/** The flow of routes/orders.camel.yaml in the Java DSL. */
public class OrderRoutes extends RouteBuilder {
    @Override
    public void configure() {
        from("platform-http:/orders?httpMethodRestrict=POST")
                .routeId("receive")
                // Camel hands every request header and query parameter on. This flow needs none of them.
                .removeHeaders("*")
                .to("serai:orders")
                .setHeader(Exchange.HTTP_RESPONSE_CODE, constant(202))
                .setHeader(Exchange.CONTENT_TYPE, constant("application/json"))
                .setBody(simple("{\"id\":\"${header.SeraiMessageId}\"}"));

        from("serai:orders")
                .routeId("convert")
                .unmarshal()
                .jacksonXml()
                .validate(simple("${body[number]} != null"))
                .setHeader("SeraiTrack.order", simple("${body[number]}"))
                .marshal()
                .json(JsonLibrary.Jackson)
                // Each receiver has a channel of its own, so that it fails and is retried alone.
                .multicast()
                .to("serai:erp", "serai:bus", "serai:mail");

        from("serai:erp").routeId("to-erp").toD("{{erp.url}}/${header[SeraiTrack.order]}?httpMethod=PUT");

        from("serai:bus")
                .routeId("to-bus")
                .setHeader("Idempotency-Key", header("SeraiDocumentId"))
                .to("azure-servicebus:{{bus.queue}}?credentialType=CONNECTION_STRING"
                        + "&connectionString=RAW({{bus.connection-string}})&binary=true");

        from("serai:mail")
                .routeId("to-mail")
                .unmarshal()
                .json(JsonLibrary.Jackson)
                .setBody(simple("Order ${body[number]} from ${body[buyer]} has arrived."))
                .setHeader(Exchange.CONTENT_TYPE, constant("text/plain; charset=utf-8"))
                .to("smtp://{{mail.server}}?from={{mail.from}}&to={{mail.to}}&subject=New order");
    }
}
