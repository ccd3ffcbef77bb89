// Draws each figure when it comes into view, in the style that all of them share.
"use strict";
(() => {
    const ink = "#1c2430";
    const font = { family: "Helvetica, Arial, 'Liberation Sans', sans-serif", size: 13, color: ink };
    const axis = {
        showline: true, mirror: "ticks", linecolor: ink, ticks: "inside", tickcolor: ink, zeroline: false,
        gridcolor: "#eef1f5", exponentformat: "power", automargin: true, title: { standoff: 8 },
    };
    const sceneAxis = { gridcolor: "#d5dae2", zeroline: false, tickfont: { size: 11 }, nticks: 6, showspikes: false };
    // Pale at the low end, so that contours and points show on top of it.
    const warm = ["#fff6d9", "#fed976", "#fd9d43", "#e8502e", "#a5162f", "#4a0a2a"].map((colour, i) => [i / 5, colour]);
    const template = {
        data: {
            heatmap: [{ colorscale: warm, colorbar: { thickness: 14, outlinewidth: 0, exponentformat: "power", title: { side: "right" } } }],
            surface: [{ colorscale: "Viridis", showscale: false, lighting: { ambient: 0.75, diffuse: 0.55, specular: 0.1 } }],
        },
        layout: {
            font, xaxis: axis, yaxis: axis, paper_bgcolor: "white", plot_bgcolor: "white", hovermode: "closest",
            title: { x: 0.02, xanchor: "left", y: 1, yanchor: "top", pad: { t: 16 }, font: { size: 15 } },
            margin: { l: 64, r: 20, t: 48, b: 52 },
            legend: { orientation: "h", x: 0, y: 0, yref: "container", yanchor: "bottom", tracegroupgap: 0, font: { size: 12 } },
            hoverlabel: { namelength: -1 },
            scene: { xaxis: sceneAxis, yaxis: sceneAxis, zaxis: sceneAxis },
        },
    };
    const config = {
        responsive: true, displaylogo: false, scrollZoom: false,
        modeBarButtonsToRemove: ["toImage", "select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "resetCameraLastSave3d"],
    };

    function addRatioPanel(layout) {
        layout.yaxis.domain = [0.3, 1];
        Object.assign(layout.yaxis2, { domain: [0, 0.27], nticks: 5 });
        layout.xaxis.anchor = "y2";
        const rule = { type: "line", xref: "paper", x0: 0, x1: 1, layer: "below" };
        layout.shapes.push({ ...rule, yref: "y2", y0: 1, y1: 1, line: { color: "#8892a0", width: 1 } });
        for (const y of layout.yaxis.domain)
            layout.shapes.push({ ...rule, layer: "above", yref: "paper", y0: y, y1: y, line: { color: ink, width: 1 } });
    }

    function placeCamera(layout) {
        layout.margin = { l: 0, r: 0, t: 36, b: 0 };
        layout.scene.aspectratio = { x: 1.1, y: 0.9, z: 0.65 };
        layout.scene.camera = { eye: { x: 0.7, y: -1.7, z: 0.9 }, center: { x: -0.08, y: 0, z: -0.12 } };
    }

    const drawings = new Map();

    function draw(figure) {
        if (!drawings.has(figure)) {
            const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
            if (layout.yaxis2) addRatioPanel(layout);
            if (layout.scene) placeCamera(layout);
            layout.showlegend = [...data, ...(layout.shapes ?? [])].some(item => item.showlegend);
            drawings.set(figure, Plotly.newPlot(figure.querySelector(".plot"), data, { ...layout, template }, config));
        }
        return drawings.get(figure);
    }

    async function save(figure) {
        const plot = await draw(figure);
        const size = { width: plot.clientWidth, height: plot.clientHeight };
        await Plotly.downloadImage(plot, { format: "svg", filename: figure.dataset.name, ...size });
    }

    const watcher = new IntersectionObserver(
        entries => entries.filter(entry => entry.isIntersecting).forEach(entry => draw(entry.target)),
        { rootMargin: "400px" });
    const figures = [...document.querySelectorAll("figure")];
    for (const figure of figures) {
        watcher.observe(figure);
        figure.querySelector("button").addEventListener("click", () => save(figure));
    }
    addEventListener("beforeprint", () => figures.filter(figure => !figure.closest("details:not([open])")).forEach(draw));
    window.report = { figures, draw };
})();
