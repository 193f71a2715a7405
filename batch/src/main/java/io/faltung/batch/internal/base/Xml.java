package io.faltung.batch.internal.base;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Attr;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSOutput;
import org.w3c.dom.ls.LSSerializer;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** XML that lies within or beside a file. Elements are found by name, whatever their prefix. */
public final class Xml {
  private final byte[] bytes;
  private final Document document;
  private final Node original;

  private Xml(byte[] bytes, Document document) {
    this.bytes = bytes;
    this.document = document;
    original = document.getDocumentElement().cloneNode(true);
  }

  /** Parses bytes, which may be padded. A failure says that {@code what} is not well-formed. */
  public static Xml parse(byte[] bytes, String what) throws IOException {
    String text = new String(bytes, UTF_8);
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      int end = text.lastIndexOf('>') + 1;
      return new Xml(
          bytes,
          builder.parse(
              new InputSource(
                  new StringReader(
                      text.substring(Math.min(end, Math.max(0, text.indexOf('<'))), end)))));
    } catch (SAXException | ParserConfigurationException e) {
      throw new IOException(what + " is not well-formed XML");
    }
  }

  /** Returns the elements of a name, or all for "*". */
  public List<Element> all(String name) {
    return below(document, name);
  }

  /** Returns the elements of a name that lie below a node. */
  public static List<Element> below(Node node, String name) {
    NodeList all =
        node instanceof Element element
            ? element.getElementsByTagName("*")
            : ((Document) node).getElementsByTagName("*");
    List<Element> found = new ArrayList<>();
    for (int i = 0, count = all.getLength(); i < count; i++) {
      String own = all.item(i).getNodeName();
      if (name.equals("*") || own.substring(own.indexOf(':') + 1).equals(name)) {
        found.add((Element) all.item(i));
      }
    }
    return found;
  }

  /** Returns every element and every attribute. */
  public List<Node> nodes() {
    List<Node> nodes = new ArrayList<>();
    for (Element element : all("*")) {
      nodes.add(element);
      for (int i = 0; i < element.getAttributes().getLength(); i++) {
        nodes.add(element.getAttributes().item(i));
      }
    }
    return nodes;
  }

  /** Returns the number that an element or an attribute holds, or NaN. */
  public static double number(Node node) {
    return Spelling.parse(node.getTextContent().strip());
  }

  /** Changes the number that an element or an attribute holds, if it has one. */
  public static void change(@Nullable Node node, DoubleUnaryOperator change) {
    double changed =
        node == null || Double.isNaN(number(node))
            ? Double.NaN
            : change.applyAsDouble(number(node));
    if (node != null && !Double.isNaN(changed) && changed != number(node)) {
      node.setTextContent(Decimals.format(changed));
    }
  }

  /** Removes an element or an attribute. */
  public static void remove(Node node) {
    if (node instanceof Attr attribute) {
      attribute.getOwnerElement().removeAttributeNode(attribute);
    } else {
      node.getParentNode().removeChild(node);
    }
  }

  /** Returns the document in UTF-8, or its own bytes if nothing has changed. */
  public byte[] bytes() {
    if (document.getDocumentElement().isEqualNode(original)) {
      return bytes;
    }
    DOMImplementationLS library = (DOMImplementationLS) document.getImplementation();
    LSSerializer serializer = library.createLSSerializer();
    serializer
        .getDomConfig()
        .setParameter("xml-declaration", new String(bytes, ISO_8859_1).contains("<?xml "));
    serializer.getDomConfig().setParameter("namespaces", false);
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    LSOutput output = library.createLSOutput();
    output.setByteStream(written);
    output.setEncoding("UTF-8");
    serializer.write(document, output);
    return written.toByteArray();
  }
}
