# Generates a directory and a file in it, and fills in the content of a file that the catalog declares.
Puppet::Type.newtype(:bundle) do
  newparam(:name)
  newparam(:index)
  newproperty(:listed) do
    defaultto true
    define_method(:retrieve) do
      raise 'it is broken' if resource[:name].end_with?('broken')

      resource.catalog.resource(:file, resource[:index])[:content] = "#{resource[:name]}\n"
      true
    end
  end

  def generate
    warning('generating') if self[:name].end_with?('broken')
    file = Puppet::Type.type(:file)
    [file.new(path: "#{self[:name]}/member", content: 'generated'), file.new(path: self[:name], ensure: :directory)]
  end
end
