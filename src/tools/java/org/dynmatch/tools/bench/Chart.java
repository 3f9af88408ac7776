package org.dynmatch.tools.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dynmatch.tools.support.ToolException;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.block.BlockBorder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.XYDataset;

/** The look of a plot. An algorithm has the same colour and marker in all of them. */
final class Chart {
  private static final int WIDTH = 1400;
  private static final int HEIGHT = 800;
  private static final int TEXT_SIZE = 18;

  /** Colours that the colour-blind can tell apart; a count coprime to that of the markers. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x882255, 0x808080
  };

  private final JFreeChart chart;

  private Chart(String title, XYDataset data, ValueAxis x, ValueAxis y, boolean lines) {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(lines, true);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendLine(new Line2D.Double(-20, 0, 20, 0));
    for (int i = 0; i < data.getSeriesCount(); i++) {
      boolean peer = data.getSeriesKey(i).toString().startsWith(Peer.PREFIX);
      float[] dashes = peer ? new float[] {7, 6} : null;
      renderer.setSeriesPaint(i, new Color(COLOURS[i % COLOURS.length]));
      renderer.setSeriesShape(i, marker(i, lines ? 4.5f : 8));
      renderer.setSeriesShapesFilled(i, !peer);
      renderer.setSeriesOutlineStroke(i, new BasicStroke(peer ? 2 : 1));
      renderer.setSeriesStroke(
          i, new BasicStroke(2.2f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    }
    for (ValueAxis axis : List.of(x, y)) {
      axis.setLabelFont(font(TEXT_SIZE + 2));
      axis.setTickLabelFont(font(TEXT_SIZE));
    }
    XYPlot plot = new XYPlot(data, x, y, renderer);
    plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    chart = new JFreeChart(title, font(TEXT_SIZE + 8), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(12, 12, 12, 12));
    chart.getLegend().setPosition(RectangleEdge.RIGHT);
    chart.getLegend().setItemFont(font(TEXT_SIZE));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(4, 6, 4, 4));
    chart.getLegend().setFrame(BlockBorder.NONE);
  }

  static Chart lines(String title, XYDataset data, ValueAxis x, ValueAxis y) {
    return new Chart(title, data, x, y, true);
  }

  static Chart points(String title, XYDataset data, ValueAxis x, ValueAxis y) {
    Chart points = new Chart(title, data, x, y, false);
    points.chart.getXYPlot().addAnnotation(new PointLabels(font(TEXT_SIZE - 3)));
    return points;
  }

  /** Fails with advice on a machine that cannot draw text, such as a slim container. */
  static void checkFonts() {
    try {
      Rectangle2D text =
          font(TEXT_SIZE).getStringBounds("x", new FontRenderContext(null, true, true));
      if (text.getWidth() <= 0) {
        throw new IllegalStateException("No font has a letter.");
      }
    } catch (RuntimeException | LinkageError | InternalError e) {
      throw new ToolException(
          "--plots needs fonts, and Java finds none. On Debian or Ubuntu, install fontconfig,"
              + " libfreetype6, libharfbuzz0b and fonts-dejavu-core.");
    }
  }

  void save(Path file) throws IOException {
    ChartUtils.saveChartAsPNG(file.toFile(), chart, WIDTH, HEIGHT);
  }

  private static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  private static Shape marker(int series, float radius) {
    return switch (series % 5) {
      case 0 -> new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius);
      case 1 -> new Rectangle2D.Double(-radius, -radius, 2 * radius, 2 * radius);
      case 2 -> ShapeUtils.createUpTriangle(1.2f * radius);
      case 3 -> ShapeUtils.createDiamond(1.3f * radius);
      default -> ShapeUtils.createDownTriangle(1.2f * radius);
    };
  }
}
