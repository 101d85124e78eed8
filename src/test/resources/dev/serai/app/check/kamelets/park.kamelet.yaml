apiVersion: camel.apache.org/v1
kind: Kamelet
metadata:
  name: park
  labels:
    camel.apache.org/kamelet.type: sink
spec:
  definition:
    properties:
      where: {type: string}
  template:
    from:
      uri: kamelet:source
      steps:
        - to: "{{where}}" #! seda:
