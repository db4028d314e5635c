using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the services table. A blank interval is no limit.</summary>
internal static class ServicesTable
{
    public static List<Service> Read(Table? table)
    {
        List<Service> services = [];
        Dictionary<string, int> rowsById = [];
        foreach (Row row in table?.Rows ?? [])
        {
            string? id = row["id"].UniqueId(rowsById);
            (int? least, int? most) = row.MinuteRangeAsSeconds("min_interval_min", "max_interval_min");
            if (id is not null)
            {
                services.Add(new Service(id, least ?? 0, most ?? Time.Horizon));
            }
        }

        return services;
    }
}
