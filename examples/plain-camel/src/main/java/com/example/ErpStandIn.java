package com.example;

import org.apache.camel.builder.RouteBuilder;

/** Stands in for an ERP system until erp.url names a real one. */
public class ErpStandIn extends RouteBuilder {
    @Override
    public void configure() {
        from("platform-http:/erp/orders/{number}?httpMethodRestrict=PUT")
                .routeId("erp-stand-in")
                .log("The ERP got ${body} under the key ${header.Idempotency-Key}");
    }
}
