/* tram-step MICRONS: meshes the STEP file on its standard input to within so many microns, and writes binary
 * STL in mm. Where it cannot, it writes the reason instead and exits with 1. */
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XSControl_WorkSession.hxx>

#include <cstdint>
#include <cstring>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace
{

constexpr std::size_t header_size = 80;
/* In radians, between neighbouring facets. */
constexpr double widest_angle = 0.35;

/* Without a byte-order mark, and in bytes if it was saved as UTF-16. */
std::string read_text()
{
    std::ostringstream saved;
    saved << std::cin.rdbuf();
    std::string text;
    for (const char letter : saved.str())
        if (letter != '\0')
            text += letter;
    const std::size_t start = text.find("ISO-10303-21");
    const std::string last_line = "END-ISO-10303-21";
    const std::size_t end = text.rfind(last_line);
    if (start == std::string::npos)
        throw std::runtime_error("it does not start with ISO-10303-21");
    if (end == std::string::npos || end < start)
        throw std::runtime_error("it is cut short, before END-ISO-10303-21");
    return text.substr(start, end - start) + last_line + ";\n";
}

/* The reader goes on past a broken entity, and a face would be lost without a word. Faults in names and
 * colours do no harm. */
void check_entities(const STEPControl_Reader &reader)
{
    const Interface_CheckIterator faults = reader.WS()->ModelCheckList(false);
    for (faults.Start(); faults.More(); faults.Next()) {
        if (faults.Number() == 0)
            continue;
        const Handle(Standard_Transient) entity = reader.Model()->Value(faults.Number());
        const bool is_shape = entity->IsKind("StepShape_TopologicalRepresentationItem") ||
                              entity->IsKind("StepGeom_GeometricRepresentationItem");
        for (int i = 1; is_shape && i <= faults.Value()->NbFails(); i++)
            if (!std::strstr(faults.Value()->CFail(i), "(name)"))
                throw std::runtime_error(std::string("its text is damaged at ") +
                                         reader.Model()->StringLabel(entity)->ToCString());
    }
}

TopoDS_Shape read_shape()
{
    std::istringstream text(read_text());
    STEPControl_Reader reader;
    if (reader.ReadStream("model", text) != IFSelect_RetDone)
        throw std::runtime_error("its text is damaged");
    check_entities(reader);
    reader.TransferRoots();
    return reader.OneShape();
}

void add_word(std::string &bytes, std::uint32_t word)
{
    for (int i = 0; i < 4; i++)
        bytes += static_cast<char>(word >> 8 * i & 0xFF);
}

void add_point(std::string &bytes, const gp_Pnt &point)
{
    for (int axis = 1; axis <= 3; axis++) {
        const auto value = static_cast<float>(point.Coord(axis));
        std::uint32_t word = 0;
        std::memcpy(&word, &value, sizeof word);
        add_word(bytes, word);
    }
}

std::uint32_t add_face(std::string &bytes, const TopoDS_Face &face)
{
    TopLoc_Location place;
    const Handle(Poly_Triangulation) facets = BRep_Tool::Triangulation(face, place);
    if (facets.IsNull())
        throw std::runtime_error("one of its faces cannot be meshed; mend the model, or export it as STL");
    for (int i = 1; i <= facets->NbTriangles(); i++) {
        add_point(bytes, gp_Pnt());
        for (int corner = 1; corner <= 3; corner++)
            add_point(bytes, facets->Node(facets->Triangle(i)(corner)).Transformed(place.Transformation()));
        bytes.append(2, '\0');
    }
    return static_cast<std::uint32_t>(facets->NbTriangles());
}

std::string mesh_as_stl(const TopoDS_Shape &shape, double fineness)
{
    std::string facets;
    std::uint32_t count = 0;
    if (!shape.IsNull())
        const BRepMesh_IncrementalMesh mesher(shape, fineness, false, widest_angle, true);
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next())
        count += add_face(facets, TopoDS::Face(faces.Current()));
    if (count == 0)
        throw std::runtime_error("it holds no solid and no face");
    std::string header(header_size, ' ');
    add_word(header, count);
    return header + facets;
}

} // namespace

int main(int count, char *words[])
{
    std::ostream out(std::cout.rdbuf());
    /* Open CASCADE talks on the standard output. */
    std::cout.rdbuf(std::cerr.rdbuf());
    try {
        const int microns = count == 2 ? std::stoi(words[1]) : 0;
        if (microns <= 0)
            throw std::runtime_error("usage: tram-step MICRONS <MODEL.step >MODEL.stl");
        out << mesh_as_stl(read_shape(), microns / 1000.0) << std::flush;
        return out.good() ? 0 : 2;
    } catch (const std::exception &fault) {
        out << fault.what() << std::endl;
    } catch (const Standard_Failure &fault) {
        out << "Open CASCADE fails on it: " << fault.GetMessageString() << std::endl;
    }
    return 1;
}
