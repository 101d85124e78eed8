# Stands in for an ERP system until erp.url names a real one.
- route:
    id: erp-stand-in
    from:
      uri: platform-http:/erp/orders/{number}?httpMethodRestrict=PUT
      steps:
        - log: "The ERP got ${body} under the key ${header.Idempotency-Key}"
