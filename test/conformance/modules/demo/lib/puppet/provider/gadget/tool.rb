Puppet::Type.type(:gadget).provide(:tool) do
  commands tool: '/srv/tool'

  def exists?
    File.exist?("/srv/#{resource[:name]}")
  end

  def create
    tool(resource[:name])
  end
end
