Console.WriteLine($"{Environment.ProcessorCount} cores");
