# Stops the run when it changes, and leaves the rest for when Ruby ends, as a reboot does.
Puppet::Type.newtype(:restart) do
  newparam(:name, namevar: true)

  newproperty(:reason) do
    def retrieve
      File.exist?(resource[:name]) ? File.read(resource[:name]) : :absent
    end

    def change_to_s(*)
      'restarting'
    end

    def sync
      Puppet::Application.stop!
      at_exit { File.binwrite(resource[:name], should) }
    end
  end
end
