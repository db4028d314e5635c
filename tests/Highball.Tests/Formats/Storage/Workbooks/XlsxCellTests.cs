using System.IO.Compression;
using Highball.Formats;

namespace Highball.Tests.Formats;

/// <summary>Cells that no library at hand writes, given as the XML of a Strict Open XML workbook.</summary>
public sealed class XlsxCellTests
{
    private const string Main = "http://purl.oclc.org/ooxml/spreadsheetml/main";
    private const string Relationships = "http://purl.oclc.org/ooxml/officeDocument/relationships";

    [Theory]
    [InlineData("07:04:59.99999999999840100", "h:mm", "07:05:00")]
    [InlineData("PT25H30M", "[h]:mm", "25:30:00")]
    [InlineData("1899-12-31T01:30:00", "h:mm", "25:30:00")]
    [InlineData("T07:00:00", "h:mm", "07:00:00")]
    [InlineData("09:00:00Z", "h:mm", "09:00:00")]
    [InlineData("2026-03-02T07:05:00", "d/m/yy h:mm", "2026-03-02 07:05:00")]
    public void A_time_in_ISO_8601_is_read_to_the_second(string stored, string format, string expected) =>
        Assert.Equal(new WorkbookCell(expected, CellKind.Text), Read($"<c s='0' t='d'><v>{stored}</v></c>", format));

    [Theory]
    [InlineData("0%_)", "100%")]
    [InlineData("0.0%;[Red]-0.0%", "100%")]
    [InlineData("0 %", "100%")]
    [InlineData("0\\%", "1")]
    [InlineData("0&quot;%&quot;", "1")]
    [InlineData("0_%", "1")]
    public void A_percentage_is_told_from_a_percent_sign_that_is_only_shown(string format, string expected) =>
        Assert.Equal(expected, Read("<c s='0'><v>1</v></c>", format).Text);

    [Theory]
    [InlineData("0", "<calcPr fullCalcOnLoad='1'/>", true)]
    [InlineData("6", "<calcPr fullCalcOnLoad='1'/>", false)]
    [InlineData("0", "<calcPr/>", false)]
    public void The_zero_that_a_script_stores_for_a_formula_is_no_result(string stored, string flags, bool isBroken) =>
        Assert.Equal(isBroken, Read($"<c><f>B1*3</f><v>{stored}</v></c>", "General", flags).Kind == CellKind.Broken);

    private static WorkbookCell Read(string cell, string format, string flags = "")
    {
        using TempFolder folder = new();
        folder.Write(
            "parts/xl/workbook.xml",
            $"<workbook xmlns='{Main}' xmlns:r='{Relationships}'>"
                + $"<sheets><sheet name='outages' r:id='sheet'/></sheets>{flags}</workbook>"
        );
        folder.Write(
            "parts/xl/_rels/workbook.xml.rels",
            $"<Relationships><Relationship Id='sheet' Type='{Relationships}/worksheet' Target='sheet.xml'/>"
                + $"<Relationship Id='styles' Type='{Relationships}/styles' Target='styles.xml'/></Relationships>"
        );
        folder.Write(
            "parts/xl/styles.xml",
            $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='{format}'/></numFmts>"
                + "<cellXfs><xf numFmtId='164'/></cellXfs></styleSheet>"
        );
        folder.Write(
            "parts/xl/sheet.xml",
            $"<worksheet xmlns='{Main}'><sheetData><row><c t='inlineStr'><is><t>element</t></is></c></row>"
                + $"<row>{cell}</row></sheetData></worksheet>"
        );
        ZipFile.CreateFromDirectory(folder["parts"], folder["book.xlsx"]);

        Cell read = TableSource.ReadOne(folder["book.xlsx"], TableSchema.Outages, new FaultLog()).Rows[0]["element"];
        return new WorkbookCell(read.Text, read.Kind);
    }
}
